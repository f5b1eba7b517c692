/** What the control socket and HTTP share: Netty's thread and the limits on connections. */
package spbm.daemon.server;
