/** One simulated run: its nodes, their programs and its events. */
package spbm.lab.sim;
