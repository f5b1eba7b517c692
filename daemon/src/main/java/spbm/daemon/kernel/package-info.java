/** The rules and routes that the daemon keeps in the kernel, and what it reads there. */
package spbm.daemon.kernel;
