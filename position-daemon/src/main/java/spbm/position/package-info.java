/** The {@code spbm-positiond} program: it follows a source of fixes and tells {@code spbmd}. */
package spbm.position;
