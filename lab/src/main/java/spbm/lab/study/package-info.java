/** {@code spbm-lab study}: many runs, their claims, tables and charts. */
package spbm.lab.study;
