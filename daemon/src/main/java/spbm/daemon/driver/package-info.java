/** What the kernel's drivers tell of an interface: its kind, its rates and how busy it is. */
package spbm.daemon.driver;
