package spbm.daemon.shim;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import jnr.ffi.types.uintptr_t;
import org.junit.jupiter.api.Test;

class ShimTest {
  /** On x86-64, jnr-ffi's call stub reads a sixth argument from the wrong place. */
  @Test
  void noNativeFunctionTakesMoreThanFiveArguments() {
    assertThat(Shim.class.getMethods()).allMatch(method -> method.getParameterCount() <= 5);
    assertThat(OpenSslAead.Libcrypto.class.getMethods())
        .allMatch(method -> method.getParameterCount() <= 5);
  }

  /** jnr-ffi takes a Java long for C's long, which has 32 bits on armhf. */
  @Test
  void usesNoTypeWhoseWidthDependsOnTheProcessorExceptForAddresses() {
    for (Method method : Shim.class.getMethods()) {
      if (Modifier.isAbstract(method.getModifiers())) {
        assertThat(method.getReturnType()).as(method.getName()).isEqualTo(int.class);
        for (Parameter parameter : method.getParameters()) {
          if (!parameter.isAnnotationPresent(uintptr_t.class)) {
            assertThat(parameter.getType()).as(method.getName()).isIn(int.class, byte[].class);
          }
        }
      }
    }
  }
}
