package spbm.lab.measured;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import spbm.common.place.Place;

/**
 * A NetJSON NetworkGraph. The format leaves a link's cost to the routing protocol, so a delivery
 * comes from the link's properties if they have one, and else from the graph's metric.
 */
final class NetJsonLinks {
  private static final Pattern JSON_START = Pattern.compile("\\s*+[{\\[/]");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++(\\.\\d*+)?|\\.\\d++)([eE][-+]?\\d++)?|Infinity");

  /** Keeps what a file of the largest size becomes well within the heap. */
  private static final int MAX_TOKENS = 4_000_000;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(50).maxTokenCount(MAX_TOKENS).build())
          .build();

  /** olsrd's own unit is a 1,024th of a transmission, and some programs pass that on. */
  private static final double OLSR_UNITS = 1024;

  private static final double OLSR_BROKEN_ETX = 4096;
  private static final double MAX_TQ = 255;

  /** No working mesh has a median link that takes this many tries, so such a TQ is out of 255. */
  private static final double LEAST_RAW_TQ = 16;

  private final LinkCollector links;

  /** By a node's ID or any of its other addresses. */
  private final Map<String, String> ids = new HashMap<>();

  private record Mirror(String from, String to, double delivery) {}

  NetJsonLinks(LinkCollector links) {
    this.links = links;
  }

  static boolean isJson(String text) {
    return JSON_START.matcher(text).lookingAt();
  }

  MeasuredMesh read(String text) {
    JsonValue graph = graphIn(parse(text));
    List<JsonValue> nodes = list(graph, "nodes");
    nodes.forEach(this::readNode);
    for (JsonValue node : nodes) {
      for (JsonValue address : node.get("local_addresses").items()) {
        ids.putIfAbsent(nameOf(address), nameOf(node.get("id")));
      }
    }
    readLinks(graph);
    return links.finish(graph.get("links").line());
  }

  private JsonValue parse(String text) {
    try (JsonParser in = FACTORY.createParser(text)) {
      try {
        in.nextToken();
        JsonValue top = in.currentToken() == null ? null : JsonValue.read(in);
        if (top == null || in.nextToken() != null) {
          throw links.wrong(in.currentLocation().getLineNr(), "expected exactly one JSON object");
        }
        return top;
      } catch (JsonProcessingException e) {
        String cause = e.getOriginalMessage().split(":| \\((?!')|\n", 2)[0];
        throw links.wrong(
            in.currentLocation().getLineNr(), "not valid JSON: " + cause.replaceAll(" \\(.*", ""));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A NetworkCollection stands for its first graph. */
  private JsonValue graphIn(JsonValue top) {
    List<JsonValue> candidates = new ArrayList<>(List.of(top));
    candidates.addAll(top.get("collection").items());
    JsonValue type = top.get("type");
    return candidates.stream()
        .filter(each -> each.get("type").text().equalsIgnoreCase("NetworkGraph"))
        .findFirst()
        .orElseThrow(
            () -> links.expected(type.line(), "an object of type NetworkGraph", type.text()));
  }

  private List<JsonValue> list(JsonValue graph, String name) {
    JsonValue list = graph.get(name);
    if (list.items().isEmpty()) {
      throw links.wrong(list.line(), "the graph needs a list of " + name);
    }
    return list.items();
  }

  private void readNode(JsonValue node) {
    JsonValue id = node.get("id");
    String name = nameOf(id);
    if (!id.isPresent() || !links.addNode(id.line(), name)) {
      throw links.expected(id.line(), "an id that no other node has", id.text());
    }
    ids.put(name, name);
    JsonValue properties = node.get("properties");
    JsonValue place = properties.fields().getOrDefault("location", properties);
    JsonValue latitude = place.get("lat", "latitude");
    JsonValue longitude = place.get("lon", "lng", "longitude");
    if (latitude.isPresent() || longitude.isPresent()) {
      double north = number(latitude, -90, 90, "a latitude from -90 to 90");
      double east = number(longitude, -180, 180, "a longitude from -180 to 180");
      // Routers that were given no place often report zeros.
      if (north != 0 || east != 0) {
        links.place(name, new Place(north, east));
      }
    }
  }

  private void readLinks(JsonValue graph) {
    List<JsonValue> byCost = new ArrayList<>();
    for (JsonValue link : list(graph, "links")) {
      JsonValue properties = link.get("properties");
      String source = end(link, "source");
      String target = end(link, "target");
      if (source.equals(target)) {
        continue;
      } else if (properties.get("delivery").isPresent()) {
        links.addLink(source, target, share(properties.get("delivery")));
      } else if (properties.get("neighbor_link_quality").isPresent()) {
        // OLSR's link quality is of what the source hears, and its neighbour's of what it sends.
        links.addLink(source, target, share(properties.get("neighbor_link_quality")));
        links.addLink(target, source, share(properties.get("link_quality")));
      } else {
        byCost.add(link);
      }
    }
    if (!byCost.isEmpty()) {
      readCosts(byCost, graph.get("metric"));
    }
  }

  /** A cost holds both ways, unless the way back has an entry of its own. */
  private void readCosts(List<JsonValue> entries, JsonValue metric) {
    double[] costs = entries.stream().mapToDouble(this::cost).sorted().toArray();
    DoubleUnaryOperator toDelivery = conversion(metric, costs[(costs.length - 1) / 2]);
    List<Mirror> mirrors = new ArrayList<>();
    for (JsonValue link : entries) {
      double delivery = toDelivery.applyAsDouble(cost(link));
      if (delivery > 1) {
        JsonValue cost = link.get("cost");
        throw links.expected(
            cost.line(), "a cost that " + metric.text() + " can have", cost.text());
      }
      links.addLink(end(link, "source"), end(link, "target"), delivery);
      mirrors.add(new Mirror(end(link, "target"), end(link, "source"), delivery));
    }
    mirrors.removeIf(back -> !Double.isNaN(links.delivery(back.from, back.to)));
    mirrors.forEach(back -> links.addLink(back.from, back.to, back.delivery));
  }

  private DoubleUnaryOperator conversion(JsonValue metric, double medianCost) {
    String name = nameOf(metric);
    if (name.startsWith("etx")) {
      // ETX is one over the product of both directions' deliveries.
      double unit = medianCost >= OLSR_UNITS ? OLSR_UNITS : 1;
      return cost -> cost / unit >= OLSR_BROKEN_ETX ? 0 : Math.sqrt(unit / cost);
    } else if (name.equals("tq")) {
      // batadv-vis writes 255 over the TQ, and other programs the TQ itself or its share.
      return medianCost >= LEAST_RAW_TQ ? cost -> cost / MAX_TQ : cost -> Math.min(cost, 1 / cost);
    } else if (name.matches("|none|static|hops?|hop_?count")) {
      return cost -> 1;
    }
    throw links.expected(
        metric.line(),
        "the metric ETX or TQ, a properties.delivery in each link, or the metric null for no loss",
        metric.text());
  }

  private String end(JsonValue link, String field) {
    JsonValue end = link.get(field);
    String id = ids.get(nameOf(end));
    if (id == null) {
      throw links.expected(end.line(), "a " + field + " that is among the nodes", end.text());
    }
    return id;
  }

  private double cost(JsonValue link) {
    return number(link.get("cost"), 0, Double.POSITIVE_INFINITY, "a cost of 0 or more");
  }

  private double share(JsonValue value) {
    return number(value, 0, 1, "a share from 0 to 1");
  }

  private double number(JsonValue value, double least, double most, String what) {
    double number =
        NUMBER.matcher(value.text()).matches() ? Double.parseDouble(value.text()) : Double.NaN;
    if (number >= least && number <= most) {
      return number;
    }
    throw links.expected(value.line(), what, value.text());
  }

  private static String nameOf(JsonValue value) {
    return value.text().toLowerCase(Locale.ROOT);
  }
}
