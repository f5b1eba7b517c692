package spbm.routing.survey;

import spbm.routing.node.Metric;

/** What surveys count. */
public enum SurveyCounter implements Metric {
  SURVEYS_STARTED("surveys of the mesh that this node began"),
  SURVEYS_ANSWERED("surveys of other nodes that this node answered"),
  SURVEYS_IGNORED("questions of surveys that came too often to answer"),
  SURVEY_FRAMES_SENT("messages that this node sent to its neighbours for surveys");

  private final String description;

  SurveyCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
