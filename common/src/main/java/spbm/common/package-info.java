/** What every program shares: users' text files, TOML, command lines and one-line errors. */
package spbm.common;
