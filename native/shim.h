/*
 * The system calls that Java cannot make, a batch at a time. It needs only the C library.
 *
 * Every function returns a negative errno on failure. Nothing blocks but spbm_poller_wait, and
 * "nothing to read" is a count of zero. spbm.daemon.shim.Shim mirrors this file.
 */
#ifndef SPBM_SHIM_H
#define SPBM_SHIM_H

#define _GNU_SOURCE
#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { SPBM_BATCH_ENTRIES = 64 };

enum spbm_entry_flags {
  SPBM_CUT_SHORT = 1,
  SPBM_ACKNOWLEDGED = 2,
  SPBM_UNACKNOWLEDGED = 4,
};

struct spbm_entry {
  uint32_t offset; /* into the batch's bytes */
  uint32_t length;
  uint32_t flags;
};

/* Packets in memory that Java owns. Receiving puts packet i into the i-th slot. */
struct spbm_batch {
  uint32_t slots;
  uint32_t slot_bytes;
  struct spbm_entry entries[SPBM_BATCH_ENTRIES];
  uint8_t bytes[];
};

enum spbm_events { SPBM_READABLE = 1, SPBM_WRITABLE = 2, SPBM_FAULTED = 4, SPBM_EDGE = 8 };

/* wait.c */
int spbm_poller_open(void);
int spbm_poller_watch(int poller, int fd, int token, int events);
/* Three bits of spbm_events for each token from 0 to 9. */
int spbm_poller_wait(int poller, int timeout_millis);
int spbm_timer_open(void);
int spbm_timer_set(int timer, int seconds, int nanos);
int spbm_bell_open(void);
int spbm_bell_ring(int bell);

/* radio.c */
int spbm_radio_open(int send_bytes, int receive_bytes);
int spbm_radio_bind(int radio, int interface_index, int ether_type);
int spbm_radio_ask_status(int radio);
int spbm_radio_set_priority(int radio, int priority);
int spbm_radio_status(int radio, struct spbm_batch *batch);
/* How many frames the kernel dropped for want of room since the last call. */
int spbm_radio_overruns(int radio);
int spbm_receive(int fd, struct spbm_batch *batch);
/* How many entries from `first` on were sent. */
int spbm_send(int fd, struct spbm_batch *batch, int first, int count);

/* tap.c */
/* Makes the interface if need be, with that index unless it is 0. */
int spbm_tap_open(const char *name, int interface_index);
int spbm_tap_read(int tap, struct spbm_batch *batch);
int spbm_tap_write(int tap, struct spbm_batch *batch, int first, int count);

/* system.c */
/* Fills in index, flags, MTU, hardware type and MAC address. */
int spbm_interface_state(const char *name, int64_t state[5]);
/* One of net.ipv4.conf.INTERFACE, by its IPV4_DEVCONF number. */
int spbm_interface_set_ipv4(int interface_index, int setting, int value);
/* Mbit/s, as ethtool gives them; 0 if the driver does not know. */
int spbm_interface_speed(const char *name);
/* Fills in the driver's name, and returns its length. */
int spbm_interface_driver(const char *name, char driver[32]);
/* Holds a name in this network namespace until the descriptor is closed. */
int spbm_claim(const char *name);
/* Sends one datagram to a Unix socket. A leading @ means the abstract namespace. */
int spbm_notify_socket(const char *address, const char *text);
/* A netlink socket that becomes readable when the kernel announces something to these groups. */
int spbm_changes_open(int protocol, uint32_t groups);
/* Adds a group by its number. It fails if the kernel has no such group. */
int spbm_changes_add(int fd, int group);
int spbm_changes_drain(int fd);
int spbm_close(int fd);

static inline int or_errno(long result) { return result < 0 ? -errno : (int)result; }

static inline int count_or_errno(long result) {
  return result < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : or_errno(result);
}

/* Gives up on a half-made descriptor, and returns the errno that caused it. */
static inline int abandon(int fd) {
  int cause = errno;
  close(fd);
  return -cause;
}

static inline int set_option(int fd, int level, int name, int value) {
  return setsockopt(fd, level, name, &value, sizeof value);
}

/* The forced form passes rmem_max, but a user namespace may not use it. */
static inline void set_receive_buffer(int fd, int bytes) {
  if (set_option(fd, SOL_SOCKET, SO_RCVBUFFORCE, bytes) < 0) {
    set_option(fd, SOL_SOCKET, SO_RCVBUF, bytes);
  }
}

static inline int is_range(int first, int count) {
  return first >= 0 && count >= 0 && count <= SPBM_BATCH_ENTRIES - first;
}

static inline unsigned slot_count(const struct spbm_batch *batch) {
  return batch->slots < SPBM_BATCH_ENTRIES ? batch->slots : SPBM_BATCH_ENTRIES;
}

static inline struct iovec slot_vector(struct spbm_batch *batch, unsigned index) {
  return (struct iovec){batch->bytes + index * batch->slot_bytes, batch->slot_bytes};
}

static inline struct iovec entry_vector(struct spbm_batch *batch, int index) {
  return (struct iovec){batch->bytes + batch->entries[index].offset, batch->entries[index].length};
}

#endif
