<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.gemel</groupId>
    <artifactId>gemel-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>gemel-integrations</artifactId>
  <packaging>pom</packaging>
  <description>Plug-ins for other tools. Each brings the driver, and expects the user to bring the tool.</description>

  <modules>
    <module>hibernate</module>
    <module>flyway</module>
    <module>liquibase</module>
    <module>spring-boot</module>
    <module>plain-jdbc</module>
  </modules>

  <dependencies>
    <dependency>
      <groupId>dev.gemel</groupId>
      <artifactId>gemel-jdbc</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Tests with whole frameworks, which are a large download and slow to start. -->
    <profile>
      <id>frameworks</id>
      <modules>
        <module>frameworks</module>
        <module>frameworks-older</module>
      </modules>
    </profile>
    <!-- Spark is a large download, so it is built only with -Pspark. -->
    <profile>
      <id>spark</id>
      <modules>
        <module>spark</module>
      </modules>
    </profile>
  </profiles>
</project>
