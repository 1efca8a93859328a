/* An M3UA gateway over TCP for one ASP, with two planted faults. Its argument is the port. */
#include <arpa/inet.h>
#include <assert.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static unsigned char in[65536];

static int read_all(int fd, unsigned char *to, size_t length) {
  for (ssize_t got; length > 0; to += got, length -= got)
    if ((got = read(fd, to, length)) <= 0) return 0;
  return 1;
}

/* Only coverage shows how far an input has come here. */
static void info_string(const unsigned char *value, unsigned length) {
  if (length >= 4)
    if (value[0] == 'S')
      if (value[1] == 0x9c)
        if (value[2] == '7')
          if (value[3] == 0xd1) assert(!"the four octets");
}

/* A mask of 32 or more is undefined behaviour, which the process lives through. */
static volatile unsigned width;
static void affected_point_code(const unsigned char *value, unsigned length) {
  if (length >= 4) width = 1u << value[0];
}

static void serve(int fd) {
  while (read_all(fd, in, 8)) {
    unsigned length = ntohl(*(uint32_t *)(in + 4)), code = in[2] << 8 | in[3];
    if (length < 8 || length > sizeof in || !read_all(fd, in + 8, length - 8)) return;
    if (in[0] != 1) continue;
    unsigned at = 8;
    while (at + 4 <= length) {
      unsigned tag = in[at] << 8 | in[at + 1], size = in[at + 2] << 8 | in[at + 3];
      if (size < 4 || at + size > length) break;
      if (code == 0x0402 && tag == 0x0004) info_string(in + at + 4, size - 4);
      if (code == 0x0203 && tag == 0x0012) affected_point_code(in + at + 4, size - 4);
      at += (size + 3) & ~3u;
    }
    if (at != length) continue;
    if (code == 0x0301 || code == 0x0302 || code == 0x0303) in[3] += 3;
    else if (code == 0x0401 || code == 0x0402) in[3] += 2;
    else continue;
    if (code >> 8 == 3 && code != 0x0303) *(uint32_t *)(in + 4) = htonl(length = 8);
    if (write(fd, in, length) < 0) return;
  }
}

int main(int count, char **arguments) {
  if (count != 2) return 2;
  struct sockaddr_in address = {AF_INET, htons(atoi(arguments[1])), {htonl(INADDR_LOOPBACK)}};
  int on = 1, listener = socket(AF_INET, SOCK_STREAM, 0);
  signal(SIGPIPE, SIG_IGN);
  setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  setsockopt(listener, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  if (bind(listener, (struct sockaddr *)&address, sizeof address) || listen(listener, 8)) return 1;
  for (int fd; (fd = accept(listener, NULL, NULL)) >= 0; close(fd)) serve(fd);
  return 1;
}
