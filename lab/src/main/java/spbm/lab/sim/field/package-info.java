/** Where simulated nodes are, and who hears whom. */
package spbm.lab.sim.field;
