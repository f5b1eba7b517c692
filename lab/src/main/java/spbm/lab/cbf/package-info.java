/** The unicast routers and the one-hop analysis of the CBF paper. */
package spbm.lab.cbf;
