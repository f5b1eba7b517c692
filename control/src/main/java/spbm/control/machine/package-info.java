/** The computer that {@code spbmctl} inspects, behind an interface that tests replace. */
package spbm.control.machine;
