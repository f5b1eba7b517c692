/* The calls that are off the packet path. */
#include "shim.h"

#include <linux/ethtool.h>
#include <linux/rtnetlink.h>
#include <linux/sockios.h>
#include <net/if.h>
#include <stddef.h>
#include <sys/ioctl.h>
#include <sys/un.h>

int spbm_interface_state(const char *name, int64_t state[5]) {
  struct ifreq index = {0};
  if (strlen(name) >= IFNAMSIZ) {
    return -ENODEV;
  }
  strcpy(index.ifr_name, name);
  struct ifreq flags = index, mtu = index, hardware = index;
  int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  if (fd < 0) {
    return -errno;
  }
  if (ioctl(fd, SIOCGIFINDEX, &index) < 0 || ioctl(fd, SIOCGIFFLAGS, &flags) < 0 ||
      ioctl(fd, SIOCGIFMTU, &mtu) < 0 || ioctl(fd, SIOCGIFHWADDR, &hardware) < 0) {
    return abandon(fd);
  }
  state[0] = index.ifr_ifindex;
  state[1] = (uint16_t)flags.ifr_flags;
  state[2] = mtu.ifr_mtu;
  state[3] = hardware.ifr_hwaddr.sa_family;
  state[4] = 0;
  for (int i = 0; i < 6; i++) {
    state[4] = state[4] << 8 | (uint8_t)hardware.ifr_hwaddr.sa_data[i];
  }
  return spbm_close(fd);
}

/* Through netlink, because a hardened service may not write to /proc/sys. */
int spbm_interface_set_ipv4(int interface_index, int setting, int value) {
  enum { HEADER = sizeof(struct nlattr), VALUE = sizeof(uint32_t) };
  struct {
    struct nlmsghdr header;
    struct ifinfomsg link;
    struct nlattr nested[4];
    uint32_t value;
  } request = {.header = {.nlmsg_len = sizeof request,
                          .nlmsg_type = RTM_SETLINK,
                          .nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK},
               .link = {.ifi_index = interface_index},
               .nested = {{4 * HEADER + VALUE, IFLA_AF_SPEC},
                          {3 * HEADER + VALUE, AF_INET},
                          {2 * HEADER + VALUE, IFLA_INET_CONF},
                          {HEADER + VALUE, setting}},
               .value = value};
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

static int ask_ethtool(const char *name, void *question) {
  struct ifreq request = {.ifr_data = question};
  if (strlen(name) >= IFNAMSIZ) {
    return -ENODEV;
  }
  strcpy(request.ifr_name, name);
  int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  if (fd < 0) {
    return -errno;
  }
  return ioctl(fd, SIOCETHTOOL, &request) < 0 ? abandon(fd) : spbm_close(fd);
}

int spbm_interface_speed(const char *name) {
  enum { MOST_MBIT = 2000000 }; /* SPEED_UNKNOWN is above this */
  struct ethtool_cmd settings = {.cmd = ETHTOOL_GSET};
  int result = ask_ethtool(name, &settings);
  uint32_t speed = ethtool_cmd_speed(&settings);
  return result < 0 ? result : speed > MOST_MBIT ? 0 : (int)speed;
}

int spbm_interface_driver(const char *name, char driver[32]) {
  struct ethtool_drvinfo info = {.cmd = ETHTOOL_GDRVINFO};
  int result = ask_ethtool(name, &info);
  memcpy(driver, info.driver, sizeof info.driver);
  return result < 0 ? result : (int)strnlen(info.driver, sizeof info.driver);
}

/* Returns the address's length, or -1 with errno set. */
static int unix_address(const char *name, struct sockaddr_un *address) {
  size_t length = strlen(name);
  if (length >= sizeof address->sun_path) {
    errno = ENAMETOOLONG;
    return -1;
  }
  *address = (struct sockaddr_un){.sun_family = AF_UNIX};
  memcpy(address->sun_path, name, length);
  if (name[0] == '@') {
    address->sun_path[0] = '\0';
  }
  return offsetof(struct sockaddr_un, sun_path) + length;
}

int spbm_claim(const char *name) {
  struct sockaddr_un address;
  int length = unix_address(name, &address);
  int fd = length < 0 ? -1 : socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (fd < 0) {
    return -errno;
  }
  return bind(fd, (struct sockaddr *)&address, length) < 0 ? abandon(fd) : fd;
}

int spbm_notify_socket(const char *name, const char *text) {
  struct sockaddr_un address;
  int length = unix_address(name, &address);
  int fd = length < 0 ? -1 : socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  if (fd < 0) {
    return -errno;
  }
  if (sendto(fd, text, strlen(text), MSG_NOSIGNAL, (struct sockaddr *)&address, length) < 0) {
    return abandon(fd);
  }
  return spbm_close(fd);
}

int spbm_changes_open(int protocol, uint32_t groups) {
  int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, protocol);
  if (fd < 0) {
    return -errno;
  }
  struct sockaddr_nl address = {.nl_family = AF_NETLINK, .nl_groups = groups};
  return bind(fd, (struct sockaddr *)&address, sizeof address) < 0 ? abandon(fd) : fd;
}

int spbm_changes_add(int fd, int group) {
  return or_errno(set_option(fd, SOL_NETLINK, NETLINK_ADD_MEMBERSHIP, group));
}

int spbm_changes_drain(int fd) {
  uint8_t unread;
  int count = 0;
  /* ENOBUFS says that announcements were lost, which is news of a change too. */
  while (recv(fd, &unread, sizeof unread, 0) >= 0 || errno == ENOBUFS) {
    count++;
  }
  return count;
}

int spbm_close(int fd) { return or_errno(close(fd)); }
