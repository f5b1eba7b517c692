package spbm.lab.bench;

import jnr.ffi.LibraryLoader;

/** The least that a Java daemon with the shim could do: bind one function, call it, and say so. */
public final class BareJvm {
  /** Public, because jnr-ffi implements it from a class loader of its own. */
  public interface Bell {
    int open();
  }

  private BareJvm() {}

  public static void main(String[] arguments) {
    System.out.println(
        LibraryLoader.create(Bell.class).map("open", "spbm_bell_open").load(arguments[0]).open());
  }
}
