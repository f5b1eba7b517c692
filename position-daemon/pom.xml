<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>spbm</groupId>
    <artifactId>spbm</artifactId>
    <version>1.1.0</version>
  </parent>
  <artifactId>spbm-position-daemon</artifactId>

  <properties>
    <main.class>spbm.position.PositionDaemon</main.class>
  </properties>

  <dependencies>
    <dependency>
      <groupId>spbm</groupId>
      <artifactId>spbm-control</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fazecast</groupId>
      <artifactId>jSerialComm</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.protobuf</groupId>
      <artifactId>protobuf-javalite</artifactId>
    </dependency>
  </dependencies>
</project>
