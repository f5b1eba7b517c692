/** Simulated radios: how they share a channel, choose rates, lose frames and report to a node. */
package spbm.lab.sim.radio;
