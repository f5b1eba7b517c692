/*
 * Drives every function of the shim with seeded random input, to be built with the address and
 * undefined-behaviour sanitizers. Each batch is allocated to the byte, so any overrun is caught.
 *
 *   shim_fuzz ROUNDS [SECONDS]
 */
#include "../shim.h"

#include <linux/netlink.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define REQUIRE(condition)                                                                         \
  do {                                                                                             \
    if (!(condition)) {                                                                            \
      fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition);                      \
      exit(1);                                                                                     \
    }                                                                                              \
  } while (0)

enum { MESSAGE_BYTES = 400, MESSAGES = 8 };

static unsigned below(unsigned bound) { return (unsigned)random() % bound; }

static void scramble(uint8_t *bytes, size_t count) {
  for (size_t i = 0; i < count; i++) {
    bytes[i] = (uint8_t)random();
  }
}

static size_t room(const struct spbm_batch *batch) { return batch->slots * batch->slot_bytes; }

static struct spbm_batch *new_batch(void) {
  uint32_t slots = 1 + below(below(4) ? 4 : SPBM_BATCH_ENTRIES + 4);
  uint32_t slot_bytes = 1 + below(300);
  struct spbm_batch *batch = calloc(1, sizeof *batch + slots * slot_bytes);
  REQUIRE(batch);
  batch->slots = slots;
  batch->slot_bytes = slot_bytes;
  return batch;
}

static void drain(int fd) {
  uint8_t unread;
  while (recv(fd, &unread, 1, MSG_DONTWAIT) >= 0) {
  }
}

static void receive_round(const int pair[2], struct spbm_batch *batch) {
  int (*const readers[])(int, struct spbm_batch *) = {spbm_receive, spbm_tap_read, spbm_radio_status};
  uint8_t message[MESSAGE_BYTES];
  int messages = below(MESSAGES);
  for (int i = 0; i < messages; i++) {
    scramble(message, sizeof message);
    REQUIRE(send(pair[0], message, 1 + below(sizeof message), 0) > 0);
  }
  int count = readers[below(3)](pair[1], batch);
  REQUIRE(count >= 0 && count <= messages);
  for (int i = 0; i < count; i++) {
    REQUIRE((size_t)batch->entries[i].offset + batch->entries[i].length <= room(batch));
  }
  drain(pair[1]);
}

static void send_round(const int pair[2], struct spbm_batch *batch) {
  for (int i = 0; i < SPBM_BATCH_ENTRIES; i++) {
    /* Entries often end with the batch, where reading one byte too many shows. */
    uint32_t length = below(room(batch) < 60 ? room(batch) + 1 : 60);
    uint32_t offset = below(2) ? room(batch) - length : below(room(batch) - length + 1);
    batch->entries[i] = (struct spbm_entry){.offset = offset, .length = length};
  }
  int first = (int)below(SPBM_BATCH_ENTRIES + 4) - 2;
  int count = (int)below(MESSAGES) - 1;
  int valid = first >= 0 && count >= 0 && first + count <= SPBM_BATCH_ENTRIES;
  int sent = (below(2) ? spbm_send : spbm_tap_write)(pair[0], batch, first, count);
  REQUIRE(sent == (valid ? count : -EINVAL));
  drain(pair[1]);
}

static void wait_once(void) {
  int poller = spbm_poller_open();
  int timer = spbm_timer_open();
  int bell = spbm_bell_open();
  REQUIRE(spbm_poller_watch(poller, timer, 9, SPBM_READABLE | SPBM_EDGE) == 0);
  REQUIRE(spbm_poller_watch(poller, bell, 0, SPBM_READABLE) == 0);
  REQUIRE(spbm_poller_watch(poller, bell, 10, SPBM_READABLE) == -EINVAL);
  REQUIRE(spbm_timer_set(timer, 0, 1) == 0);
  REQUIRE(spbm_poller_wait(poller, 60000) == SPBM_READABLE << 27);
  REQUIRE(spbm_bell_ring(bell) == 0);
  REQUIRE(spbm_poller_wait(poller, 60000) == SPBM_READABLE);
  REQUIRE(spbm_close(poller) == 0 && spbm_close(timer) == 0 && spbm_close(bell) == 0);
}

/* Whether these succeed depends on the kernel; the sanitizers watch them either way. */
static void open_everything(void) {
  for (size_t length = 2; length < 130; length++) {
    char *name = calloc(1, length + 1);
    REQUIRE(name);
    memset(name, 'x', length);
    int64_t state[5];
    REQUIRE(spbm_interface_state(name, state) == -ENODEV);
    if (length >= 15) {
      spbm_close(spbm_tap_open(name, 0));
    }
    name[0] = '@';
    REQUIRE(spbm_notify_socket(name, name) < 0);
    spbm_close(spbm_claim(name));
    free(name);
  }
  int64_t state[5];
  REQUIRE(spbm_interface_state("lo", state) == 0 && state[0] == 1);
  int radio = spbm_radio_open(1 << 16, 1 << 16);
  spbm_radio_ask_status(radio);
  spbm_radio_overruns(radio);
  spbm_radio_bind(radio, 1, 0x88b5);
  spbm_interface_set_ipv4(1, 8, 0);
  spbm_changes_drain(spbm_changes_open(NETLINK_ROUTE, 1));
}

int main(int count, char **arguments) {
  REQUIRE(count >= 2);
  long rounds = atol(arguments[1]);
  time_t end = time(NULL) + (count > 2 ? atol(arguments[2]) : 3600);
  srandom(1);
  if (unshare(CLONE_NEWNET) == 0 || unshare(CLONE_NEWUSER | CLONE_NEWNET) == 0) {
    open_everything();
  } else {
    fprintf(stderr, "shim: no network namespace can be made, so no device is opened\n");
  }
  wait_once();
  int pair[2];
  REQUIRE(socketpair(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK, 0, pair) == 0);
  long done = 0;
  for (; done != rounds && time(NULL) < end; done++) {
    struct spbm_batch *batch = new_batch();
    receive_round(pair, batch);
    send_round(pair, batch);
    free(batch);
  }
  printf("shim: %ld runs, no finding\n", done);
  return 0;
}
