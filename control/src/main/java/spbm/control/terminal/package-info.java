/** What {@code spbmctl} shows to a person: headings, names and degrees. Scripts never get this. */
package spbm.control.terminal;
