#include "host.h"

#include <stddef.h>

#ifdef SQLITE_CORE

/* The linker has chosen the one copy. */
int rbx_add_host(rbx_host host) {
  (void)host;
  return 0;
}

rbx_host rbx_host_at(int number) {
  (void)number;
  return NULL;
}

rbx_host rbx_enter(rbx_host host) {
  return host;
}

#else

#include <stdatomic.h>

static _Atomic rbx_host known_hosts[RBX_MOST_HOSTS];
static const sqlite3_api_routines no_host_yet;
_Atomic rbx_host rbx_only_host = &no_host_yet;

/* Aligned because the sanitizers of gcc 12 misread thread storage that is 16 bytes into a page. */
static _Thread_local _Alignas(32) rbx_host host_of_thread;

int rbx_add_host(rbx_host host) {
  int number = 0;
  for (; number < RBX_MOST_HOSTS; number++) {
    rbx_host known = NULL;
    if (atomic_compare_exchange_strong(&known_hosts[number], &known, host) || known == host) {
      break;
    }
  }
  if (number == 0) { /* unless a second has come meanwhile, on another thread */
    rbx_host expected = &no_host_yet;
    atomic_compare_exchange_strong(&rbx_only_host, &expected, host);
  } else {
    rbx_only_host = NULL;
  }
  return number < RBX_MOST_HOSTS ? number : -1;
}

rbx_host rbx_host_at(int number) {
  return known_hosts[number];
}

rbx_host rbx_enter(rbx_host host) {
  rbx_host outer = host_of_thread;
  host_of_thread = host;
  return outer;
}

rbx_host rbx_thread_host(void) {
  return host_of_thread;
}

#endif
