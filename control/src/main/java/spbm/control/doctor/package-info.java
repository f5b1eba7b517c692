/** {@code spbmctl doctor}: the checks of a node, each with its remedy. */
package spbm.control.doctor;
