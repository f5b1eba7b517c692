package spbm.lab.scenario;

import spbm.routing.node.LongMap;

/** Which nodes cannot hear each other, however close they are. */
public final class Obstacles {
  private final double blockedShare;
  private final long salt;

  /** By listener and speaker: whether the link is cut, whatever was drawn for it. */
  private final LongMap<Boolean> stated = new LongMap<>();

  Obstacles(Scenario scenario, long salt) {
    blockedShare = scenario.get(ScenarioKeys.BLOCKED);
    this.salt = salt;
    scenario.get(ScenarioKeys.CUT).forEach(pair -> set(pair.first(), pair.second(), true));
    scenario
        .get(ScenarioKeys.DEAF)
        .forEach(pair -> stated.put(key(pair.first(), pair.second()), true));
  }

  /** Whether any link can be blocked at all. */
  public boolean any() {
    return blockedShare > 0 || stated.size() > 0;
  }

  public boolean blocks(int listener, int speaker) {
    Boolean cut = stated.size() == 0 ? null : stated.get(key(listener, speaker));
    if (cut != null) {
      return cut;
    }
    long pair = key(Math.min(listener, speaker), Math.max(listener, speaker));
    return blockedShare > 0 && (RandomStreams.mix(salt + pair) >>> 11) * 0x1p-53 < blockedShare;
  }

  /** Cuts or mends a link in both directions. */
  public void set(int first, int second, boolean cut) {
    stated.put(key(first, second), cut);
    stated.put(key(second, first), cut);
  }

  private static long key(int listener, int speaker) {
    return (long) listener * ScenarioKeys.MAX_NODES + speaker;
  }
}
