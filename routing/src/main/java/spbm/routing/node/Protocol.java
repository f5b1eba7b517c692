package spbm.routing.node;

import java.util.List;
import java.util.function.Function;
import spbm.routing.settings.Setting;

/**
 * A routing protocol that users can choose.
 *
 * @param id its number on the air, from 1 to 127
 * @param usesPositions whether its frames carry their sender's position
 */
public record Protocol(
    String name,
    int id,
    boolean usesPositions,
    List<Setting<?>> settings,
    Function<Node, Router> factory) {}
