package spbm.lab.scenario;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spbm.routing.settings.Setting;

/**
 * Some of the nodes: a number of them drawn at random, those in a list, or all.
 *
 * @param drawn how many are drawn; zero for the other two kinds
 */
public record Selection(int drawn, List<Integer> listed, boolean all) {
  static Selection drawn(int count) {
    return new Selection(count, List.of(), false);
  }

  static Selection read(Object value) {
    if (value instanceof List<?>) {
      List<Integer> nodes = Setting.readList(value, Selection::readNode);
      return new Selection(0, nodes.stream().distinct().toList(), false);
    } else if (value instanceof Number) {
      return drawn(Setting.readInteger(value, 0, ScenarioKeys.MAX_NODES));
    } else if (value.toString().strip().equalsIgnoreCase("all")) {
      return new Selection(0, List.of(), true);
    }
    throw Setting.expected("a number of nodes, a list such as [0, 3], or \"all\"", value);
  }

  static int readNode(Object value) {
    return Setting.readInteger(value, 0, ScenarioKeys.MAX_NODES - 1);
  }

  public int size(int nodeCount) {
    return all ? nodeCount : drawn + listed.size();
  }

  /** The nodes in rising order. Drawn ones are the first of the candidates. */
  List<Integer> resolve(int nodeCount, List<Integer> candidates) {
    if (all) {
      return IntStream.range(0, nodeCount).boxed().toList();
    }
    return Stream.concat(listed.stream(), candidates.stream().limit(drawn)).sorted().toList();
  }
}
