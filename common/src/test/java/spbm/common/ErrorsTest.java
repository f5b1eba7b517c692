package spbm.common;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ErrorsTest {
  @Test
  void aFailedInitialisationIsNamedByItsCause() {
    Throwable cause = new IllegalStateException("no such page size");
    assertThat(Errors.describe(new ExceptionInInitializerError(cause))).contains("page size");
  }
}
