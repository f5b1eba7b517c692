/* Packets that netfilter's NFQUEUE target hands over. */
#include "shim.h"

#include <arpa/inet.h>
#include <linux/netfilter.h>
#include <linux/netfilter/nfnetlink.h>
#include <linux/netfilter/nfnetlink_queue.h>
#include <linux/netlink.h>

/* So high that the socket's buffer fills first, which leaves a gap in the IDs to count. */
enum { QUEUE_PACKETS = 65536 };

/* NFQA_PRIORITY, which headers before Linux 5.18 lack. */
enum { ATTRIBUTE_PRIORITY = 21 };

struct request {
  struct nlmsghdr header;
  struct nfgenmsg queue;
  uint8_t attributes[64];
};

static struct request new_request(int type, int flags, int number) {
  return (struct request){.header = {.nlmsg_len = NLMSG_LENGTH(sizeof(struct nfgenmsg)),
                                     .nlmsg_type = NFNL_SUBSYS_QUEUE << 8 | type,
                                     .nlmsg_flags = NLM_F_REQUEST | flags},
                          .queue = {.version = NFNETLINK_V0, .res_id = htons(number)}};
}

static void add_attribute(struct request *request, int type, const void *value, size_t size) {
  struct nlattr attribute = {.nla_len = NLA_HDRLEN + size, .nla_type = type};
  uint8_t *end = (uint8_t *)request + request->header.nlmsg_len;
  memcpy(end, &attribute, sizeof attribute);
  memcpy(end + NLA_HDRLEN, value, size);
  request->header.nlmsg_len += NLA_ALIGN(attribute.nla_len);
}

/* The kernel has answered by the time that send returns. Packets may come before the answer. */
static int read_answer(int fd) {
  struct {
    struct nlmsghdr header;
    struct nlmsgerr answer;
  } reply;
  do {
    if (recv(fd, &reply, sizeof reply, 0) < 0) {
      return -1;
    }
  } while (reply.header.nlmsg_type != NLMSG_ERROR);
  errno = -reply.answer.error;
  return reply.answer.error ? -1 : 0;
}

int spbm_queue_open(int number, int receive_bytes) {
  int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_NETFILTER);
  if (fd < 0) {
    return -errno;
  }
  set_receive_buffer(fd, receive_bytes);
  struct nfqnl_msg_config_cmd command = {.command = NFQNL_CFG_CMD_BIND};
  struct nfqnl_msg_config_params whole = {.copy_range = htonl(0xffff),
                                          .copy_mode = NFQNL_COPY_PACKET};
  uint32_t packets = htonl(QUEUE_PACKETS);
  struct request request = new_request(NFQNL_MSG_CONFIG, NLM_F_ACK, number);
  add_attribute(&request, NFQA_CFG_CMD, &command, sizeof command);
  add_attribute(&request, NFQA_CFG_PARAMS, &whole, sizeof whole);
  add_attribute(&request, NFQA_CFG_QUEUE_MAXLEN, &packets, sizeof packets);
  if (set_option(fd, SOL_NETLINK, NETLINK_NO_ENOBUFS, 1) < 0 ||
      send(fd, &request, request.header.nlmsg_len, 0) < 0 || read_answer(fd) < 0) {
    return abandon(fd);
  }
  return fd;
}

/* Narrows an entry from a netlink message to the IP packet in it. False if it is no packet. */
static int find_packet(const uint8_t *bytes, struct spbm_entry *entry) {
  struct nlmsghdr header;
  uint32_t at = entry->offset + NLMSG_LENGTH(sizeof(struct nfgenmsg));
  uint32_t end = entry->offset + entry->length;
  if (at > end) {
    return 0;
  }
  memcpy(&header, bytes + entry->offset, sizeof header);
  if (header.nlmsg_type != (NFNL_SUBSYS_QUEUE << 8 | NFQNL_MSG_PACKET)) {
    return 0;
  }
  entry->length = 0;
  while (at + NLA_HDRLEN <= end) {
    struct nlattr attribute;
    memcpy(&attribute, bytes + at, sizeof attribute);
    if (attribute.nla_len < NLA_HDRLEN || attribute.nla_len > end - at) {
      break;
    }
    int type = attribute.nla_type & NLA_TYPE_MASK;
    uint32_t size = attribute.nla_len - NLA_HDRLEN;
    if (type == NFQA_PACKET_HDR && size >= sizeof entry->id) {
      memcpy(&entry->id, bytes + at + NLA_HDRLEN, sizeof entry->id);
      entry->id = ntohl(entry->id);
    } else if (type == NFQA_CAP_LEN) {
      entry->flags |= SPBM_CUT_SHORT;
    } else if (type == NFQA_PAYLOAD) {
      entry->offset = at + NLA_HDRLEN;
      entry->length = size;
    }
    at += NLA_ALIGN(attribute.nla_len);
  }
  return 1;
}

int spbm_queue_receive(int queue, struct spbm_batch *batch) {
  int messages = spbm_receive(queue, batch);
  int packets = 0;
  for (int i = 0; i < messages; i++) {
    struct spbm_entry entry = batch->entries[i];
    if (find_packet(batch->bytes, &entry)) {
      batch->entries[packets++] = entry;
    }
  }
  return messages < 0 ? messages : packets;
}

int spbm_queue_accept(int queue, int number, uint32_t id, uint32_t priority) {
  struct nfqnl_msg_verdict_hdr verdict = {.verdict = htonl(NF_ACCEPT), .id = htonl(id)};
  priority = htonl(priority);
  struct request request = new_request(NFQNL_MSG_VERDICT_BATCH, 0, number);
  add_attribute(&request, NFQA_VERDICT_HDR, &verdict, sizeof verdict);
  add_attribute(&request, ATTRIBUTE_PRIORITY, &priority, sizeof priority);
  return or_errno(send(queue, &request, request.header.nlmsg_len, 0));
}
