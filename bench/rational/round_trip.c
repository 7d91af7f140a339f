/* round_trip END SKIP PROGRAM: sends the lines of standard input to PROGRAM, one at a time, and
   prints the mean seconds until each reply is whole. A reply ends with END line breaks in a row.
   The first SKIP lines are not timed. It is in C so that the client adds nothing to speak of. */
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
  int to[2], from[2];
  if (argc != 4 || pipe(to) || pipe(from)) return 2;
  if (fork() == 0) {
    dup2(to[0], 0), dup2(from[1], 1), close(to[1]), close(from[0]);
    execlp(argv[3], argv[3], (char *)NULL);
    _exit(127);
  }
  close(to[0]), close(from[1]);
  static char reply[1 << 16];
  char *line = NULL;
  size_t room = 0;
  long end = atol(argv[1]), skip = atol(argv[2]), count = 0;
  double start = now();
  for (ssize_t length; (length = getline(&line, &room, stdin)) > 0; count++) {
    if (write(to[1], line, length) != length) return 1;
    if (count < skip) {
      /* Lets the replies to the settings arrive, whatever their layout, and drops them. */
      usleep(100000);
      if (read(from[0], reply, sizeof reply) <= 0) return 1;
      start = now();
      continue;
    }
    for (long breaks = 0; breaks < end;) {
      ssize_t size = read(from[0], reply, sizeof reply), last = size;
      if (size <= 0) return 1;
      while (last > 0 && reply[last - 1] == '\n') last--;
      breaks = (last ? 0 : breaks) + size - last;
    }
  }
  printf("%g\n", (now() - start) / (count - skip));
  return 0;
}
