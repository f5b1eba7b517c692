package spbm.daemon.kernel;

/** Something that the daemon keeps in the kernel, where others can remove it. */
public interface KernelResource {
  /** A plural for messages, such as "the multicast routes". */
  String name();

  /** Puts it in place, and replaces whatever an earlier run left. */
  void install();

  boolean isIntact();

  void remove();
}
