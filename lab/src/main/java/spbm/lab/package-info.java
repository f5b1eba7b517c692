/** The {@code spbm-lab} program, which gathers the subcommands of the packages below it. */
package spbm.lab;
