/** Log lines: their form and their rate. */
package spbm.daemon.log;
