/* Ethernet frames on a packet socket. */
#include "shim.h"

#include <arpa/inet.h>
#include <linux/if_packet.h>

/* Room for the status, and for the extended error that comes with it. */
union status_control {
  uint8_t bytes[128];
  size_t alignment;
};

int spbm_radio_open(int send_bytes, int receive_bytes) {
  /* With protocol 0 nothing arrives before the bind, so nothing from other interfaces. */
  int fd = socket(AF_PACKET, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  if (fd < 0) {
    return -errno;
  }
  set_receive_buffer(fd, receive_bytes);
  return set_option(fd, SOL_SOCKET, SO_SNDBUF, send_bytes) < 0 ? abandon(fd) : fd;
}

int spbm_radio_bind(int radio, int interface_index, int ether_type) {
  struct sockaddr_ll address = {
      .sll_family = AF_PACKET, .sll_protocol = htons(ether_type), .sll_ifindex = interface_index};
  return or_errno(bind(radio, (struct sockaddr *)&address, sizeof address));
}

int spbm_radio_ask_status(int radio) {
  return or_errno(set_option(radio, SOL_SOCKET, SO_WIFI_STATUS, 1));
}

int spbm_radio_set_priority(int radio, int priority) {
  return or_errno(set_option(radio, SOL_SOCKET, SO_PRIORITY, priority));
}

static uint32_t status_flags(struct msghdr *message) {
  for (struct cmsghdr *part = CMSG_FIRSTHDR(message); part; part = CMSG_NXTHDR(message, part)) {
    if (part->cmsg_level == SOL_SOCKET && part->cmsg_type == SCM_WIFI_STATUS) {
      int acknowledged;
      memcpy(&acknowledged, CMSG_DATA(part), sizeof acknowledged);
      return acknowledged ? SPBM_ACKNOWLEDGED : SPBM_UNACKNOWLEDGED;
    }
  }
  return 0;
}

static int receive(int fd, struct spbm_batch *batch, union status_control *controls) {
  struct mmsghdr messages[SPBM_BATCH_ENTRIES];
  struct iovec vectors[SPBM_BATCH_ENTRIES];
  unsigned slots = slot_count(batch);
  for (unsigned i = 0; i < slots; i++) {
    vectors[i] = slot_vector(batch, i);
    messages[i].msg_hdr = (struct msghdr){.msg_iov = &vectors[i],
                                          .msg_iovlen = 1,
                                          .msg_control = controls ? &controls[i] : NULL,
                                          .msg_controllen = controls ? sizeof *controls : 0};
  }
  int flags = MSG_DONTWAIT | (controls ? MSG_ERRQUEUE : 0);
  int count = count_or_errno(recvmmsg(fd, messages, slots, flags, NULL));
  for (int i = 0; i < count; i++) {
    struct msghdr *message = &messages[i].msg_hdr;
    batch->entries[i] = (struct spbm_entry){
        .offset = i * batch->slot_bytes,
        .length = messages[i].msg_len,
        .flags = (message->msg_flags & MSG_TRUNC ? SPBM_CUT_SHORT : 0) | status_flags(message)};
  }
  return count;
}

int spbm_receive(int fd, struct spbm_batch *batch) { return receive(fd, batch, NULL); }

int spbm_radio_status(int radio, struct spbm_batch *batch) {
  union status_control controls[SPBM_BATCH_ENTRIES];
  int count = receive(radio, batch, controls);
  if (count != 0) {
    return count;
  }
  /* Otherwise the fault is an error such as ENETDOWN, which stays until it is read. */
  int error = 0;
  socklen_t size = sizeof error;
  return getsockopt(radio, SOL_SOCKET, SO_ERROR, &error, &size) < 0 ? -errno : -error;
}

int spbm_radio_overruns(int radio) {
  struct tpacket_stats statistics = {0};
  socklen_t size = sizeof statistics;
  if (getsockopt(radio, SOL_PACKET, PACKET_STATISTICS, &statistics, &size) < 0) {
    return -errno;
  }
  return statistics.tp_drops & INT32_MAX;
}

int spbm_send(int fd, struct spbm_batch *batch, int first, int count) {
  if (!is_range(first, count)) {
    return -EINVAL;
  }
  if (count == 1) {
    /* The usual case, and cheaper with no headers for the kernel to copy. */
    struct iovec frame = entry_vector(batch, first);
    return send(fd, frame.iov_base, frame.iov_len, MSG_DONTWAIT) < 0 ? -errno : 1;
  }
  struct mmsghdr messages[SPBM_BATCH_ENTRIES];
  struct iovec vectors[SPBM_BATCH_ENTRIES];
  for (int i = 0; i < count; i++) {
    vectors[i] = entry_vector(batch, first + i);
    messages[i].msg_hdr = (struct msghdr){.msg_iov = &vectors[i], .msg_iovlen = 1};
  }
  return or_errno(sendmmsg(fd, messages, count, MSG_DONTWAIT));
}
