/** What became of each packet, and the measures that follow from it. */
package spbm.lab.sim.results;
