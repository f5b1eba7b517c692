/** {@code spbmctl radio}: setting a Wi-Fi adapter up as a plain link. */
package spbm.control.radio;
