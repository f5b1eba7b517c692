package spbm.position.feed;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import spbm.common.Errors;

/** Logs each change of state once, however often the state is met again. */
public final class StateLog {
  private final Consumer<String> lines;
  private final Map<String, String> states = new HashMap<>();

  public StateLog(Consumer<String> lines) {
    this.lines = lines;
  }

  /** For a state that its message identifies. */
  public void enter(String topic, String message) {
    enter(topic, message, () -> message);
  }

  public synchronized void enter(String topic, String state, Supplier<String> message) {
    if (!state.equals(states.put(topic, state))) {
      say(message.get());
    }
  }

  /** For what happens only once. */
  public void say(String message) {
    lines.accept(Errors.oneLine(message));
  }
}
