package spbm.system.harness;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The {@code dist/} of release 1.0.0, with which this version must keep working.
 *
 * <p>{@code make release} builds it from the history, as do {@code make test} and {@code make
 * system-tests}. To use a build that exists already, name it: {@code SPBM_RELEASE=/some/dist
 * tools/system-tests Release}. {@link Mesh.Builder#released} runs it on chosen nodes.
 */
public final class Release {
  private Release() {}

  public static Path dist() {
    String named = System.getenv().getOrDefault("SPBM_RELEASE", "");
    Path dist =
        named.isEmpty()
            ? Path.of(System.getProperty("spbm.root", "."), "build/release/dist")
            : Path.of(named);
    Needs.that(
        Files.isExecutable(dist.resolve("bin/spbmd")),
        "release 1.0.0 in " + dist + "; run 'make release', or set SPBM_RELEASE to its dist/");
    return dist.toAbsolutePath();
  }

  public static Path programs() {
    return dist().resolve("bin");
  }

  /** The release's own classes. It shares only picocli, so that its commands can be examined. */
  public static URLClassLoader classes() throws IOException {
    List<URL> jars = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(dist().resolve("lib"), "*.jar")) {
      for (Path jar : files) {
        jars.add(jar.toUri().toURL());
      }
    }
    return new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
      @Override
      protected Class<?> findClass(String name) throws ClassNotFoundException {
        return name.startsWith("picocli.") ? Class.forName(name) : super.findClass(name);
      }
    };
  }

  public static String program(String name) {
    return programs().resolve(name).toString();
  }
}
