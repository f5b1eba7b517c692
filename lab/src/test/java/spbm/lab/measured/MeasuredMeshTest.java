package spbm.lab.measured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.common.UsageException;
import spbm.common.place.Place;
import spbm.lab.measured.MeasuredMesh.Direction;

class MeasuredMeshTest {
  private static final String HEADER = "from,to,delivery\n";

  @ParameterizedTest
  @ValueSource(
      strings = {
        HEADER + "0,1,0.5\n1,0,0.25\n",
        "```csv\n" + HEADER + "0,1,0.5\n1,0,0.25\n```\n",
        HEADER + "20,3,.25\n3,20,5e-1\n03,20.0,0.50",
        "Roof links\n\nFrom;To;Delivery;\n0;1;0,5;\n;;;\n1;0;25 %;\n",
        "delivery\tto\tfrom\tnote\n0.5\tMill\tHall\t\"a\nb\"\n# windy\n0.25\thall\tmill\n",
        "\"from\", \"to\", \"delivery\"\n\"Hall, east\", mill, \"0,5\"\nmill,\"Hall, east\",0.25"
      })
  void aTableMeansTheSameHoweverItIsSaved(String text) {
    assertThat(parse(text).links())
        .containsExactly(new Direction(0, 1, 0.5), new Direction(1, 0, 0.25));
  }

  static Stream<Arguments> graphs() {
    return Stream.of(
        arguments(
            "ETX",
            link("a", "b", "9, 'properties': {'delivery': 0.5}")
                + ","
                + link("b", "a", "9, 'properties': {'delivery': 0.25}"),
            0.5,
            0.25),
        arguments(
            "ETX",
            link("a", "b", "8, 'properties': {'link_quality': 0.25, 'neighbor_link_quality': 0.5}"),
            0.5,
            0.25),
        arguments("etx_ff", link("a", "b2", "4") + "," + link("a", "b", "4096"), 0.5, 0.5),
        arguments("ETX", link("a", "b", "4096"), 0.5, 0.5),
        arguments("TQ", link("a", "b", "2") + "," + link("b", "a", "'4.0'"), 0.5, 0.25),
        arguments("TQ", link("a", "b", "0.5"), 0.5, 0.5),
        arguments("TQ", link("a", "b", "51") + "," + link("b", "a", "255"), 0.2, 1),
        arguments("static", link("a", "b", "7"), 1, 1));
  }

  @ParameterizedTest
  @MethodSource("graphs")
  void eachProgramsCostsBecomeDeliveries(String metric, String links, double there, double back) {
    MeasuredMesh mesh = parse(graph(metric, links));
    assertThat(mesh.links()).containsExactly(new Direction(0, 1, there), new Direction(1, 0, back));
    assertThat(mesh.places()).isEqualTo(Map.of(0, new Place(51.3, 12.4)));
  }

  @Test
  void aCollectionStandsForItsFirstGraph() {
    String graph = graph("ETX", link("a", "b", "1"));
    assertThat(parse("{\"collection\": [{\"type\": \"NetworkRoutes\"}, " + graph + "]}"))
        .isEqualTo(parse(graph));
  }

  static Stream<Arguments> faults() {
    String good = graph("ETX", link("a", "b", "1"));
    return Stream.of(
        arguments("", "1: expected the header"),
        arguments("0,1,1\n1,0,1", "1: expected the header"),
        arguments("from,to,to,delivery", "1: the header has"),
        arguments(HEADER + "0,1,1\n1,0,0", "1: no two nodes hear each other"),
        arguments(
            HEADER + "hall,mill,1\nmill,hall,1\nhall,mil,1", "4: 'mil' is never under 'from'"),
        arguments(HEADER + "0,1,1\n\n1,0,85", "4: expected a delivery from 0 to 1"),
        arguments(HEADER + "0,1,NaN", "2: expected a delivery"),
        arguments(HEADER + "0,1", "2: expected a delivery"),
        arguments(HEADER + "0,1,0,85", "2: more fields"),
        arguments(HEADER + ",1,1", "2: expected a node's name"),
        arguments(HEADER + "0,1,1\n\"1,0,1\n2,0,1\n", "3: expected a node's name"),
        arguments(HEADER + "1,1,1", "2: expected another node"),
        arguments(HEADER + "0,1,1\n0,1,0.5", "3: an earlier row"),
        arguments(HEADER + "0,1,1\n2,3,1", "3: more than the limit of 3 nodes"),
        arguments("[1]", "1: expected an object of type NetworkGraph"),
        arguments("[".repeat(100_000), "1: not valid JSON"),
        arguments(good.substring(0, good.length() - 3), "5: not valid JSON"),
        arguments(good + good, "6: expected exactly one"),
        arguments(good.replace("\"b\",  ", "\"A\","), "3: expected an id that no other"),
        arguments(good.replace("51.3", "91"), "2: expected a latitude"),
        arguments(graph("ETX", ""), "4: the graph needs a list of links"),
        arguments(graph("ETX", link("a", "c", "1")), "5: expected a target"),
        arguments(graph("ETX", link("a", "b", "0.5")), "5: expected a cost that ETX can have"),
        arguments(graph("ETX", link("a", "b", "null")), "5: expected a cost"),
        arguments(graph("ff_dat_metric", link("a", "b", "2105")), "1: expected the metric ETX"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void aFaultGetsOneLineWithTheFileTheLineAndTheCause(String text, String message) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(UsageException.class)
        .hasMessageStartingWith("mesh:" + message)
        .hasMessageNotContaining("\n");
  }

  private static MeasuredMesh parse(String text) {
    return MeasuredMesh.parse("mesh", text, 3);
  }

  private static String graph(String metric, String links) {
    return """
    {'type': 'NetworkGraph', 'metric': '%s', 'nodes': [
      {'id': 'a', 'properties': {'lat': 51.3, 'lon': 12.4}},
      {'id': 'b',  'local_addresses': ['b2'], 'properties': {'lat': null, 'lon': null}}],
     'links': [
      %s]}
    """
        .formatted(metric, links)
        .replace('\'', '"');
  }

  private static String link(String source, String target, String cost) {
    return "{'source': '%s', 'target': '%s', 'cost': %s}".formatted(source, target, cost);
  }
}
