// Preloaded into the z3 executable. With a second thread, as in any Node process, glibc's locks and
// its allocator use atomic instructions.
#include <pthread.h>
#include <unistd.h>

static void* idle(void* unused) {
  for (;;) pause();
  return unused;
}

__attribute__((constructor)) static void start(void) {
  pthread_t thread;
  pthread_create(&thread, NULL, idle, NULL);
}
