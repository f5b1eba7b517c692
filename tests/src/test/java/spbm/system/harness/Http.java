package spbm.system.harness;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import spbm.lab.testbed.Namespace;

/** Reads a page from a namespace's localhost. */
public final class Http {
  private Http() {}

  public static String get(Namespace namespace, int port, String path) {
    return namespace.inside(
        () -> {
          try {
            URLConnection http =
                URI.create("http://127.0.0.1:" + port + path)
                    .toURL()
                    .openConnection(Proxy.NO_PROXY);
            // A kept connection would serve the next request to this port, in whichever namespace.
            http.setRequestProperty("Connection", "close");
            try (InputStream in = http.getInputStream()) {
              return new String(in.readAllBytes(), StandardCharsets.UTF_8);
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }
}
