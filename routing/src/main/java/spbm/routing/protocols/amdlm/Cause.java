package spbm.routing.protocols.amdlm;

/** Why servers are updated. The order is the number on the air. */
enum Cause {
  REFRESH(LocationCounter.LOCATION_REFRESH_UPDATES, LocationCounter.LOCATION_REFRESH_FRAMES),
  JOIN(LocationCounter.LOCATION_JOIN_UPDATES, LocationCounter.LOCATION_JOIN_FRAMES),
  LEAVE(LocationCounter.LOCATION_LEAVE_UPDATES, LocationCounter.LOCATION_LEAVE_FRAMES),
  MOVE(LocationCounter.LOCATION_MOVE_UPDATES, LocationCounter.LOCATION_MOVE_FRAMES);

  final LocationCounter updates;
  final LocationCounter frames;

  Cause(LocationCounter updates, LocationCounter frames) {
    this.updates = updates;
    this.frames = frames;
  }
}
