/** The {@code spbmctl} program and its small subcommands. */
package spbm.control;
