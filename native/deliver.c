/* IP packets to local listeners: sent on a raw socket, and looped back by the kernel. */
#include "shim.h"

#include <linux/filter.h>
#include <netinet/in.h>

enum { IPV4_HEADER_BYTES = 20, IPV6_HEADER_BYTES = 40 };

struct envelope {
  union {
    struct sockaddr_in ipv4;
    struct sockaddr_in6 ipv6;
  } group;
  _Alignas(struct cmsghdr) uint8_t control[CMSG_SPACE(sizeof(struct in6_pktinfo))];
};

/* A raw socket also gets copies of incoming packets, which nobody would read. */
static int refuse_input(int fd) {
  struct sock_filter none = BPF_STMT(BPF_RET | BPF_K, 0);
  struct sock_fprog program = {.len = 1, .filter = &none};
  return setsockopt(fd, SOL_SOCKET, SO_ATTACH_FILTER, &program, sizeof program);
}

/* Being transparent lets each send name its true source, which source-specific joins test. */
static int allow_any_source(int fd, int ip_version) {
  if (ip_version == 6) {
    return set_option(fd, SOL_IPV6, IPV6_TRANSPARENT, 1);
  }
  return set_option(fd, SOL_IP, IP_TRANSPARENT, 1) < 0 ? -1 : set_option(fd, SOL_IP, IP_NODEFRAG, 1);
}

int spbm_delivery_open(int ip_version, uint32_t mark, uint32_t priority) {
  int family = ip_version == 6 ? AF_INET6 : AF_INET;
  int fd = socket(family, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, IPPROTO_RAW);
  if (fd < 0) {
    return -errno;
  }
  /* Looped fragments count against this socket until the last of their datagram has come. */
  set_option(fd, SOL_SOCKET, SO_SNDBUF, 1 << 20);
  if (refuse_input(fd) < 0 || allow_any_source(fd, ip_version) < 0 ||
      set_option(fd, SOL_SOCKET, SO_MARK, mark) < 0 ||
      set_option(fd, SOL_SOCKET, SO_PRIORITY, priority) < 0) {
    return abandon(fd);
  }
  return fd;
}

static void add_control(struct msghdr *message, int level, int type, const void *value,
                        size_t size) {
  message->msg_controllen = CMSG_SPACE(size);
  struct cmsghdr *part = message->msg_control;
  *part = (struct cmsghdr){.cmsg_len = CMSG_LEN(size), .cmsg_level = level, .cmsg_type = type};
  memcpy(CMSG_DATA(part), value, size);
}

/* Copies the packet's addresses to where the kernel's route lookup takes them from. */
static void address(struct msghdr *message, struct envelope *envelope, int interface_index) {
  const uint8_t *packet = message->msg_iov->iov_base;
  size_t length = message->msg_iov->iov_len;
  memset(envelope, 0, sizeof *envelope);
  message->msg_name = &envelope->group;
  message->msg_namelen = sizeof envelope->group;
  message->msg_control = envelope->control;
  if (length >= IPV6_HEADER_BYTES && packet[0] >> 4 == 6) {
    struct in6_pktinfo source = {.ipi6_ifindex = interface_index};
    memcpy(&source.ipi6_addr, packet + 8, sizeof source.ipi6_addr);
    envelope->group.ipv6.sin6_family = AF_INET6;
    memcpy(&envelope->group.ipv6.sin6_addr, packet + 24, sizeof(struct in6_addr));
    add_control(message, SOL_IPV6, IPV6_PKTINFO, &source, sizeof source);
  } else if (length >= IPV4_HEADER_BYTES) {
    struct in_pktinfo source = {.ipi_ifindex = interface_index};
    memcpy(&source.ipi_spec_dst, packet + 12, sizeof source.ipi_spec_dst);
    envelope->group.ipv4.sin_family = AF_INET;
    memcpy(&envelope->group.ipv4.sin_addr, packet + 16, sizeof(struct in_addr));
    add_control(message, SOL_IP, IP_PKTINFO, &source, sizeof source);
  }
}

int spbm_deliver(int fd, int interface_index, struct spbm_batch *batch, int first, int count) {
  if (!is_range(first, count)) {
    return -EINVAL;
  }
  struct mmsghdr messages[SPBM_BATCH_ENTRIES];
  struct iovec vectors[SPBM_BATCH_ENTRIES];
  struct envelope envelopes[SPBM_BATCH_ENTRIES];
  for (int i = 0; i < count; i++) {
    vectors[i] = entry_vector(batch, first + i);
    messages[i].msg_hdr = (struct msghdr){.msg_iov = &vectors[i], .msg_iovlen = 1};
    address(&messages[i].msg_hdr, &envelopes[i], interface_index);
  }
  return or_errno(sendmmsg(fd, messages, count, MSG_DONTWAIT));
}
