package spbm.routing.survey;

import java.util.List;
import java.util.function.Consumer;
import spbm.routing.node.Node;
import spbm.routing.node.NodeMessages;
import spbm.routing.node.Timers;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * Reaches the nodes beyond one of release 1.0, which passes no survey on, but carries data. The
 * question goes to everyone as data, and answers return to a group that only the asker joins.
 *
 * <pre>
 * | "SURV" | number 4          | "SURA" | number 4 | report
 * </pre>
 */
final class Detour {
  static final String QUESTION_TAG = "SURV";

  private static final String ANSWER_TAG = "SURA";

  /** A reply group is ff0e:5350:424d:: and then its member's ID. */
  private static final long REPLY_PREFIX = 0xff0e_5350_424d_0000L;

  private static final long SPREAD_NANOS = 600 * Timers.MILLISECOND;

  /** Long enough that an open map finds its routes standing. */
  private static final long MEMBERSHIP_NANOS = 120 * Timers.SECOND;

  private final Node node;
  private final NodeMessages messages;
  private final Consumer<List<GroupAddress>> groups;
  private final Timers.Timer leave;

  Detour(Node node, NodeMessages messages, Consumer<List<GroupAddress>> groups) {
    this.node = node;
    this.messages = messages;
    this.groups = groups;
    leave = node.timers().create(() -> groups.accept(List.of()));
  }

  static boolean isReplyGroup(GroupAddress group) {
    return group.high() == REPLY_PREFIX;
  }

  /** Call it a while before {@link #ask}, so that the mesh learns of the group. */
  void listen(Consumer<Reader> answers) {
    messages.register(ANSWER_TAG, (packet, fields) -> answers.accept(fields));
    groups.accept(List.of(new GroupAddress(REPLY_PREFIX, node.id())));
    leave.setIn(MEMBERSHIP_NANOS);
  }

  void ask(int number) {
    messages.send(GroupAddress.EVERYONE, QUESTION_TAG, new Writer().u32(number));
  }

  void answer(long asker, Writer fields) {
    GroupAddress group = new GroupAddress(REPLY_PREFIX, asker);
    node.timers()
        .create(() -> messages.send(group, ANSWER_TAG, fields))
        .setIn(node.jitter(SPREAD_NANOS));
  }
}
