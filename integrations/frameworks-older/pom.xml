<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.gemel</groupId>
    <artifactId>gemel-integrations</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>gemel-older-framework-tests</artifactId>
  <description>The Spring Boot and Hibernate tests again, with Spring Boot 3.5 and Hibernate 6.6.</description>

  <properties>
    <!-- Away from UTC, so that a date shifted by the zone shows. -->
    <test.jvmArgs>-Xmx1g -XX:TieredStopAtLevel=1 -Duser.timezone=America/New_York</test.jvmArgs>
    <maven.install.skip>true</maven.install.skip>
    <jar.skipIfEmpty>true</jar.skipIfEmpty>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.gemel</groupId>
      <artifactId>gemel-spring-boot</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-data-jpa</artifactId>
      <version>3.5.16</version>
      <scope>test</scope>
    </dependency>
    <!-- The version of that Spring Boot, as its parent pom would choose it. -->
    <dependency>
      <groupId>org.hibernate.orm</groupId>
      <artifactId>hibernate-community-dialects</artifactId>
      <version>6.6.53.Final</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.xerial</groupId>
      <artifactId>sqlite-jdbc</artifactId>
      <version>3.54.1.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/../frameworks/src/test/java</root>
                <root>${project.basedir}/../hibernate/src/test/java</root>
              </compileSourceRoots>
              <testIncludes>
                <include>dev/gemel/boot/**</include>
                <include>dev/gemel/hibernate/**</include>
              </testIncludes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
