/** Positions, the area and its quad-tree. */
package spbm.routing.geo;
