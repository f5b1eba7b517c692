package spbm.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.LifecycleMethodExecutionExceptionHandler;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import spbm.lab.testbed.DistPrograms;
import spbm.lab.testbed.Testbed;

/** What {@link SystemTest} does. Classes run side by side, each on one thread throughout. */
final class SystemTestExtension
    implements BeforeAllCallback,
        AfterEachCallback,
        AfterAllCallback,
        TestExecutionExceptionHandler,
        LifecycleMethodExecutionExceptionHandler {
  private static final ThreadLocal<List<Mesh>> MESHES = ThreadLocal.withInitial(ArrayList::new);

  static void register(Mesh mesh) {
    MESHES.get().add(mesh);
  }

  @Override
  public void beforeAll(ExtensionContext context) {
    Needs.that(Testbed.isPermitted(), "root, for network namespaces");
    Needs.that(Files.isDirectory(DistPrograms.folder()), "dist/, which 'make' builds");
    Needs.programs("ip", "nft", "iptables");
  }

  @Override
  public void handleTestExecutionException(ExtensionContext context, Throwable failure)
      throws Throwable {
    report(context, failure);
  }

  @Override
  public void handleBeforeAllMethodExecutionException(ExtensionContext context, Throwable failure)
      throws Throwable {
    report(context, failure);
  }

  @Override
  public void handleBeforeEachMethodExecutionException(ExtensionContext context, Throwable failure)
      throws Throwable {
    report(context, failure);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    try {
      assertNoInternalErrors();
    } finally {
      MESHES.get().removeIf(Mesh::isClosed);
    }
  }

  @Override
  public void afterAll(ExtensionContext context) {
    try {
      MESHES.get().forEach(Mesh::close);
      assertNoInternalErrors();
    } finally {
      MESHES.get().clear();
    }
  }

  private static void assertNoInternalErrors() {
    assertThat(MESHES.get().stream().flatMap(mesh -> mesh.internalErrors().stream()))
        .as("internal errors of the daemons; SPBM_DEBUG=1 adds their traces")
        .isEmpty();
  }

  private static void report(ExtensionContext context, Throwable failure) throws Throwable {
    StringBuilder report = new StringBuilder();
    report.append("==== the daemons of ").append(context.getRequiredTestClass().getSimpleName());
    report.append(" when ").append(context.getDisplayName()).append(" failed\n");
    MESHES.get().forEach(mesh -> report.append(mesh.report()));
    // In one piece, so that no other class's lines come between.
    System.err.print(report);
    throw failure;
  }
}
