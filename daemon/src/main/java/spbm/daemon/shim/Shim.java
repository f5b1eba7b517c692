package spbm.daemon.shim;

import java.nio.charset.StandardCharsets;
import jnr.ffi.types.uintptr_t;

/**
 * The C functions of {@code native/shim.h}, which describes them. {@code radioOpen} is {@code
 * spbm_radio_open} there. Each returns a negative errno on failure. {@link ShimLoader} makes one.
 */
public interface Shim {
  int NETLINK_ROUTE = 0;
  int NETLINK_NETFILTER = 12;
  int IPV4_FORWARDING = 1;
  int IPV4_RP_FILTER = 8;
  int IPV4_SRC_VALID_MARK = 24;

  /** A C string. jnr-ffi would make one too, but setting its converters up slows the start. */
  static byte[] text(String text) {
    return (text + '\0').getBytes(StandardCharsets.UTF_8);
  }

  int pollerOpen();

  int pollerWatch(int poller, int descriptor, int token, int events);

  int pollerWait(int poller, int timeoutMillis);

  int timerOpen();

  int timerSet(int timer, int seconds, int nanos);

  int bellOpen();

  int bellRing(int bell);

  int radioOpen(int sendBytes, int receiveBytes);

  int radioBind(int radio, int interfaceIndex, int etherType);

  int radioAskStatus(int radio);

  int radioSetPriority(int radio, int priority);

  int radioStatus(int radio, @uintptr_t long batch);

  int radioOverruns(int radio);

  int receive(int descriptor, @uintptr_t long batch);

  int send(int descriptor, @uintptr_t long batch, int first, int count);

  int tapOpen(byte[] name, int interfaceIndex);

  int tapRead(int tap, @uintptr_t long batch);

  int tapWrite(int tap, @uintptr_t long batch, int first, int count);

  int interfaceState(byte[] name, byte[] state);

  int interfaceSetIpv4(int interfaceIndex, int setting, int value);

  int interfaceSpeed(byte[] name);

  int interfaceDriver(byte[] name, byte[] driver);

  int claim(byte[] name);

  int notifySocket(byte[] address, byte[] text);

  int changesOpen(int protocol, int groups);

  int changesAdd(int descriptor, int group);

  int changesDrain(int descriptor);

  int close(int descriptor);
}
