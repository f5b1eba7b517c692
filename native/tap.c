/* Ethernet frames on a TAP interface, which takes one system call for each. */
#include "shim.h"

#include <fcntl.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <sys/ioctl.h>
#include <sys/uio.h>

int spbm_tap_open(const char *name, int interface_index) {
  struct ifreq request = {.ifr_flags = IFF_TAP | IFF_NO_PI};
  if (strlen(name) >= IFNAMSIZ) {
    return -ENAMETOOLONG;
  }
  strcpy(request.ifr_name, name);
  int fd = open("/dev/net/tun", O_RDWR | O_CLOEXEC | O_NONBLOCK);
  if (fd < 0) {
    return -errno;
  }
  if (interface_index != 0 && ioctl(fd, TUNSETIFINDEX, &interface_index) < 0) {
    return abandon(fd);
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
