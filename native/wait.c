/* Waiting for descriptors, for a time, and for another thread. */
#include "shim.h"

#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>

enum { TOKENS = 10, BITS_PER_TOKEN = 3 };

int spbm_poller_open(void) { return or_errno(epoll_create1(EPOLL_CLOEXEC)); }

int spbm_poller_watch(int poller, int fd, int token, int events) {
  if (token < 0 || token >= TOKENS) {
    return -EINVAL;
  }
  struct epoll_event event = {
      .events = (events & SPBM_READABLE ? EPOLLIN : 0) | (events & SPBM_WRITABLE ? EPOLLOUT : 0) |
                (events & SPBM_EDGE ? EPOLLET : 0),
      .data.u32 = token};
  if (epoll_ctl(poller, EPOLL_CTL_MOD, fd, &event) == 0) {
    return 0;
  }
  return or_errno(epoll_ctl(poller, EPOLL_CTL_ADD, fd, &event));
}

int spbm_poller_wait(int poller, int timeout_millis) {
  struct epoll_event events[TOKENS];
  int count = count_or_errno(epoll_wait(poller, events, TOKENS, timeout_millis));
  int ready = 0;
  for (int i = 0; i < count; i++) {
    uint32_t happened = events[i].events;
    int bits = (happened & EPOLLIN ? SPBM_READABLE : 0) | (happened & EPOLLOUT ? SPBM_WRITABLE : 0) |
               (happened & (EPOLLERR | EPOLLHUP) ? SPBM_FAULTED : 0);
    ready |= bits << BITS_PER_TOKEN * events[i].data.u32;
  }
  return count < 0 ? count : ready;
}

/* Unlike a timeout on the wait, this has no slack, and need not be set again for each packet. */
int spbm_timer_open(void) {
  return or_errno(timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK));
}

int spbm_timer_set(int timer, int seconds, int nanos) {
  struct itimerspec once = {.it_value = {.tv_sec = seconds, .tv_nsec = nanos}};
  return or_errno(timerfd_settime(timer, 0, &once, NULL));
}

int spbm_bell_open(void) { return or_errno(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)); }

int spbm_bell_ring(int bell) { return or_errno(eventfd_write(bell, 1)); }
