/** {@code spbm-lab bench}: speed and memory of real daemons and of the simulator. */
package spbm.lab.bench;
