/** Real daemons in network namespaces on one machine. */
package spbm.lab.testbed;
