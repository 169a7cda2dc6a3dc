#include "span.h"

bool rbx_take_any(rbx_span *text, const char *const *words) {
  while (*words && !rbx_take(text, *words)) {
    words++;
  }
  return *words != NULL;
}

bool rbx_take_space(rbx_span *text) {
  static const char *const spaces[] = {" ",
                                       "\t",
                                       "\r",
                                       "\n",
                                       "\f",
                                       "\xc2\xa0",     /* no-break */
                                       "\xa0",         /* no-break, as Latin-1 has it */
                                       "\xe2\x80\x87", /* figure */
                                       "\xe2\x80\x89", /* thin */
                                       "\xe2\x80\xaf", /* narrow no-break */
                                       "\xef\xbb\xbf", /* byte-order mark */
                                       NULL};
  return rbx_take_any(text, spaces);
}

bool rbx_take_mark(rbx_span *text, const char *mark) {
  rbx_skip_spaces(text);
  bool found = rbx_take(text, mark);
  rbx_skip_spaces(text);
  return found;
}

rbx_span rbx_trim(rbx_span text) {
  rbx_skip_spaces(&text);
  rbx_span trimmed = {text.at, text.at};
  while (!rbx_at_end(text)) {
    trimmed.end = ++text.at;
    rbx_skip_spaces(&text);
  }
  return trimmed;
}
