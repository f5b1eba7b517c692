/** What a Router sees of its node, and the timers, counters and tables that Routers share. */
package spbm.routing.node;
