/** Places on the Earth, as people write them and as virtual coordinates. */
package spbm.common.place;
