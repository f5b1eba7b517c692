/** Simulated time. */
package spbm.lab.sim.time;
