/* A question as SQL, so that a failure can be repeated in the shell. */
#ifndef QUESTION_SQL_H
#define QUESTION_SQL_H

#include "question.h"

#include <stdio.h>

/* Writes statements that make the tables of a question's places and roads. */
void write_tables(FILE *file, const question *asked);

/* Writes the call on those tables, from its FROM on. Variants of a question share its tables. */
void write_call(FILE *file, const question *asked);

#endif
