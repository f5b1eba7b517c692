/** Reads the links of a real mesh, from CSV or NetJSON. */
package spbm.lab.measured;
