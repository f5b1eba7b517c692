package spbm.system.harness;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Marks a class whose tests need root and {@code dist/}. Without them it is skipped, or fails when
 * {@code CI=true}. A failure prints each daemon's log and counters. A test also fails if a daemon
 * of a {@link Mesh} met an internal error. Meshes that are still open after the last test are
 * closed.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Tag("system")
@ExtendWith(SystemTestExtension.class)
public @interface SystemTest {}
