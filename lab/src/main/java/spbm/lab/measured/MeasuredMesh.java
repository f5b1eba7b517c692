package spbm.lab.measured;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import spbm.common.TextFiles;
import spbm.common.place.Place;

/**
 * Who hears whom in a real mesh, and how well. Nodes count from 0.
 *
 * @param places where those nodes stand of which the file says so
 */
public record MeasuredMesh(int nodeCount, List<Direction> links, Map<Integer, Place> places) {
  public static final int MAX_BYTES = 32 << 20;

  /** One direction of a link, and the share of broadcasts that arrive, which is above 0. */
  public record Direction(int from, int to, double delivery) {}

  /** Sorts the links, so that their order in the file changes no result. */
  public MeasuredMesh {
    links =
        links.stream()
            .filter(link -> link.delivery > 0)
            .sorted(Comparator.comparingInt(Direction::from).thenComparingInt(Direction::to))
            .toList();
    places = Map.copyOf(places);
  }

  /**
   * Reads either format, whatever the file's name.
   *
   * @throws spbm.common.UsageException with the file, the line and the cause
   */
  public static MeasuredMesh read(Path file, int maxNodes) {
    return parse(file.toString(), TextFiles.read(file, MAX_BYTES), maxNodes);
  }

  static MeasuredMesh parse(String name, String typed, int maxNodes) {
    // What was copied from a Markdown page may still have its fences.
    String text = typed.replaceAll("(?m)^```\\w*$", "");
    LinkCollector links = new LinkCollector(name, maxNodes);
    return NetJsonLinks.isJson(text)
        ? new NetJsonLinks(links).read(text)
        : new CsvLinks(links).read(text);
  }
}
