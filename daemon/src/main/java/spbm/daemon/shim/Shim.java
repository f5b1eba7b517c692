package spbm.daemon.shim;

import jnr.ffi.annotations.IgnoreError;
import jnr.ffi.annotations.Out;
import jnr.ffi.types.uintptr_t;

/**
 * The C functions of {@code native/shim.h}, which describes them. {@code radioOpen} is {@code
 * spbm_radio_open} there. Each returns a negative errno on failure. {@link ShimLoader} makes one.
 */
@IgnoreError
public interface Shim {
  int NETLINK_ROUTE = 0;
  int NETLINK_NETFILTER = 12;

  int pollerOpen();

  int pollerWatch(int poller, int descriptor, int token, int events);

  int pollerWait(int poller, int timeoutMillis);

  int timerOpen();

  int timerSet(int timer, int seconds, int nanos);

  int bellOpen();

  int bellRing(int bell);

  int radioOpen(int interfaceIndex, int etherType, int sendBytes, int receiveBytes);

  int radioAskStatus(int radio);

  int radioStatus(int radio, @uintptr_t long batch);

  int radioOverruns(int radio);

  int ringOpen(int radio, int slots, int slotBytes, @Out long[] address);

  int ringClose(@uintptr_t long ring, int bytes);

  int receive(int descriptor, @uintptr_t long batch);

  int send(int descriptor, @uintptr_t long batch, int first, int count);

  int queueOpen(int number, int receiveBytes);

  int queueReceive(int queue, @uintptr_t long batch);

  int queueAccept(int queue, int number, int id, int priority);

  int deliveryOpen(int ipVersion, int mark, int priority);

  int deliver(int descriptor, int interfaceIndex, @uintptr_t long batch, int first, int count);

  int tapOpen(String name);

  int tapRead(int tap, @uintptr_t long batch);

  int tapWrite(int tap, @uintptr_t long batch, int first, int count);

  int tapSetRpFilter(int interfaceIndex, int mode);

  int interfaceState(String name, @Out long[] state);

  int claim(String name);

  int notifySocket(String address, String text);

  int changesOpen(int protocol, int groups);

  int changesAdd(int descriptor, int group);

  int changesDrain(int descriptor);

  int close(int descriptor);
}
