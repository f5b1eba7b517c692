package spbm.routing.survey;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.routing.geo.Position;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * One node's part in one survey. In each round it repeats the question with its own cost to the
 * asker. It answers once, and passes its children's answers on.
 */
final class Branch {
  /** Neighbours repeat a question within the time of this many, so that few repeats collide. */
  private static final int SPREAD_FRAMES = 40;

  private static final long LEAST_SPREAD_NANOS = 20 * Timers.MILLISECOND;

  /** With fewer neighbours than this taking part, one lost question may hide much of the mesh. */
  private static final int ENOUGH_SPEAKERS = 3;

  private static final int MAX_QUESTIONS_PER_ROUND = 4;

  /** A link that loses this many questions each way counts as dead. */
  private static final int LINK_PROBES = 3;

  final SurveySender sender;
  final Parcels parcels;

  private final Node node;
  private final Reporter reporter;
  private final @Nullable Consumer<byte[]> asker;
  private final SurveyLinks links;
  private final Parents parents = new Parents();
  private final Timers.Timer step;
  private final long spreadNanos;

  /** A report whose receipt was lost comes again, and must not multiply. */
  private final Set<Long> passed = new HashSet<>();

  private List<Integer> sought = List.of();
  private int round = -1;
  private int questions;
  private int questionsInRound;
  private int toldCost;
  private boolean answered;

  /** At the asker, which is the root, reports go to the consumer. */
  Branch(Reporter reporter, int number, @Nullable Consumer<byte[]> asker) {
    this.reporter = reporter;
    this.asker = asker;
    node = reporter.node();
    links = new SurveyLinks(reporter);
    sender = new SurveySender(node, number);
    step = node.timers().create(this::step);
    long slowestNanos = 0;
    for (int link = 0; link < node.linkCount(); link++) {
      long nanos = SurveySender.slowNanos(node, LinkAddress.broadcast(link), Question.BYTES);
      slowestNanos = Math.max(slowestNanos, nanos);
    }
    spreadNanos = Math.max(LEAST_SPREAD_NANOS, SPREAD_FRAMES * slowestNanos);
    parcels = new Parcels(node, sender, links, parents, 3 * spreadNanos);
  }

  /** The asker begins the next round. */
  void ask(List<Integer> missing) {
    beginRound(round + 1, missing);
    step.setIn(0);
  }

  void onQuestion(long from, long position, Question question) {
    if (!links.addSpeaker(from, question.sender())) {
      return;
    } else if (question.round() > round && asker == null) {
      beginRound(question.round(), question.sought());
    } else if (question.round() != round) {
      return;
    }
    double hopCost = links.hopCost(from, position);
    parents.offer(from, question.cost(), hopCost);
    if (asker == null && parents.best() == from && parents.hasNews()) {
      // Waiting longer after a poor link lets a better way arrive first.
      double slowness = Math.min(3, hopCost / links.slowCost(from));
      step.setWithin(node.jitter(spreadNanos) + (long) (slowness * spreadNanos));
    }
  }

  void onAnswers(long from, int serial, Reader in) {
    sender.send(from, SurveySender.RECEIPT, new Writer().u8(serial));
    while (in.remaining() > 0 && in.ok()) {
      Answer answer = Answer.read(in);
      if (answer != null) {
        pass(answer);
      }
    }
  }

  NodeReport report() {
    return reporter.report(links.speakers, questions >= LINK_PROBES);
  }

  void close() {
    step.cancel();
    parcels.close();
  }

  private void beginRound(int number, List<Integer> missing) {
    round = number;
    sought = missing;
    questionsInRound = 0;
    parents.beginRound();
  }

  private void step() {
    if (questionsInRound == 0 || (questionsInRound < MAX_QUESTIONS_PER_ROUND && mustRepeat())) {
      repeatQuestion();
      step.setIn(2 * spreadNanos + node.jitter(spreadNanos));
    } else if (!answered) {
      answered = true;
      pass(new Answer(ReportFormat.write(report(), node.area().fingerprint())));
    }
  }

  private boolean mustRepeat() {
    boolean allSpoke = links.speakers.keySet().containsAll(links.neighbours.keySet());
    boolean allOffered =
        !links.neighbours.isEmpty()
            && links.neighbours.keySet().stream().allMatch(parents::hasOffered);
    return (asker == null && parents.hasNews())
        || (questions < LINK_PROBES && !allSpoke)
        || (parents.offers() < ENOUGH_SPEAKERS && !allOffered);
  }

  private void repeatQuestion() {
    int cost = asker == null ? parents.tell() : 0;
    Writer fields = new Question(node.id(), round, cost, sought).write();
    for (int link = 0; link < node.linkCount(); link++) {
      send(LinkAddress.broadcast(link), fields);
    }
    if (questionsInRound == 0) {
      // A radio repeats a unicast, so it gets through where all broadcasts were lost.
      links.neighbours.forEach(
          (address, link) -> {
            if (sought.contains(Question.tagOf(link.node()))
                && !links.speakers.containsKey(address)) {
              send(address, fields);
            }
          });
    }
    if (asker == null && (questionsInRound == 0 || cost != toldCost)) {
      // Its former parent may now become its child, and hand reports back.
      passed.clear();
      parcels.onNewWay();
    }
    toldCost = cost;
    questions++;
    questionsInRound++;
  }

  private void send(long to, Writer question) {
    sender.charge(to, question.length(), links.tries(to, Position.NONE));
    sender.send(to, SurveySender.QUESTION, question);
  }

  private void pass(Answer answer) {
    if (passed.size() >= Surveyor.MAX_NODES || !passed.add(answer.id())) {
      return;
    } else if (asker != null) {
      sender.addSpent(answer.spentNanos());
      asker.accept(answer.report());
    } else {
      parcels.add(answer);
    }
  }
}
