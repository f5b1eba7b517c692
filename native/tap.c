/* Ethernet frames on a TAP interface, which takes one system call for each. */
#include "shim.h"

#include <fcntl.h>
#include <linux/if_tun.h>
#include <linux/ip.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <sys/ioctl.h>
#include <sys/uio.h>

int spbm_tap_open(const char *name) {
  struct ifreq request = {.ifr_flags = IFF_TAP | IFF_NO_PI};
  if (strlen(name) >= IFNAMSIZ) {
    return -ENAMETOOLONG;
  }
  strcpy(request.ifr_name, name);
  int fd = open("/dev/net/tun", O_RDWR | O_CLOEXEC | O_NONBLOCK);
  if (fd < 0) {
    return -errno;
  }
  return ioctl(fd, TUNSETIFF, &request) < 0 ? abandon(fd) : fd;
}

int spbm_tap_read(int tap, struct spbm_batch *batch) {
  unsigned count = 0;
  for (; count < slot_count(batch); count++) {
    struct iovec slot = slot_vector(batch, count);
    int length = count_or_errno(readv(tap, &slot, 1));
    if (length <= 0) {
      return count > 0 ? (int)count : length;
    }
    int cut = (size_t)length > slot.iov_len;
    batch->entries[count] = (struct spbm_entry){.offset = count * batch->slot_bytes,
                                                .length = cut ? slot.iov_len : (size_t)length,
                                                .flags = cut ? SPBM_CUT_SHORT : 0};
  }
  return count;
}

int spbm_tap_write(int tap, struct spbm_batch *batch, int first, int count) {
  if (!is_range(first, count)) {
    return -EINVAL;
  }
  for (int i = 0; i < count; i++) {
    struct iovec frame = entry_vector(batch, first + i);
    if (writev(tap, &frame, 1) < 0) {
      return i > 0 ? i : -errno;
    }
  }
  return count;
}

/* Through netlink, because a hardened service may not write to /proc/sys. */
int spbm_tap_set_rp_filter(int interface_index, int mode) {
  enum { HEADER = sizeof(struct nlattr), VALUE = sizeof(uint32_t) };
  struct {
    struct nlmsghdr header;
    struct ifinfomsg link;
    struct nlattr nested[4];
    uint32_t mode;
  } request = {.header = {.nlmsg_len = sizeof request,
                          .nlmsg_type = RTM_SETLINK,
                          .nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK},
               .link = {.ifi_index = interface_index},
               .nested = {{4 * HEADER + VALUE, IFLA_AF_SPEC},
                          {3 * HEADER + VALUE, AF_INET},
                          {2 * HEADER + VALUE, IFLA_INET_CONF},
                          {HEADER + VALUE, IPV4_DEVCONF_RP_FILTER}},
               .mode = mode};
  struct {
    struct nlmsghdr header;
    struct nlmsgerr result;
  } reply;
  int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_ROUTE);
  if (fd < 0) {
    return -errno;
  }
  if (send(fd, &request, sizeof request, 0) < 0 || recv(fd, &reply, sizeof reply, 0) < 0) {
    return abandon(fd);
  }
  close(fd);
  return reply.result.error;
}
