<?xml version="1.0"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN"
    "https://checkstyle.org/dtds/import_control_1_4.dtd">
<!-- The layers of the four modules, lowest first. A package may import only from those that stand
     before it, so there is no cycle. One that is not listed may import nothing of its module. -->
<import-control pkg="shatter" strategyOnMismatch="allowed">
  <disallow pkg="shatter"/>

  <subpackage name="blockmatrix">
    <allow class="shatter\.blockmatrix\.[A-Z].*" regex="true"/>
    <subpackage name="kernel">
      <allow class="shatter\.blockmatrix\.kernel\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="factor">
      <allow class="shatter\.blockmatrix\.(kernel|factor)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="distributed">
      <allow class="shatter\.blockmatrix\.(kernel|distributed)\.[A-Z].*" regex="true"/>
    </subpackage>
  </subpackage>

  <subpackage name="formats">
    <allow pkg="shatter.formats" local-only="true"/>
    <allow class="shatter\.blockmatrix\.(distributed\.)?[A-Z].*" regex="true"/>
    <subpackage name="storage">
      <allow class="shatter\.formats\.storage\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="exchange">
      <allow class="shatter\.formats\.(storage|exchange)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="array">
      <allow class="shatter\.formats\.(storage|exchange|array)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="text">
      <allow class="shatter\.formats\.(storage|exchange|text)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="table">
      <allow class="shatter\.formats\.(storage|exchange|text|table)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="frame">
      <allow class="shatter\.formats\.(storage|exchange|table|frame)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="delimited">
      <allow class="shatter\.formats\.(storage|exchange|array|text|table|delimited)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="numpy">
      <allow class="shatter\.formats\.(storage|exchange|array|text|numpy)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="archive">
      <allow class="shatter\.formats\.(storage|exchange|array|text|table|delimited|numpy|archive)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="harwell">
      <allow class="shatter\.formats\.(storage|exchange|array|text|table|delimited|numpy|harwell)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="hdf5">
      <allow class="shatter\.formats\.(storage|exchange|array|text|table|delimited|numpy|hdf5)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="lists">
      <allow class="shatter\.formats\.(storage|exchange|array|text|table|delimited|numpy|lists)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="literal">
      <allow class="shatter\.formats\.(storage|exchange|array|text|table|delimited|numpy|literal)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="market">
      <allow class="shatter\.formats\.(storage|exchange|array|text|table|delimited|numpy|market)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="matlab">
      <allow class="shatter\.formats\.(storage|exchange|array|text|table|delimited|numpy|matlab)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="octave">
      <allow class="shatter\.formats\.(storage|exchange|array|text|table|delimited|numpy|octave)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="parquet">
      <allow class="shatter\.formats\.(storage|exchange|array|text|table|delimited|numpy|parquet)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="petsc">
      <allow class="shatter\.formats\.(storage|exchange|array|text|table|delimited|numpy|petsc)\.[A-Z].*" regex="true"/>
    </subpackage>
  </subpackage>

  <subpackage name="driver">
    <allow pkg="shatter.blockmatrix"/>
    <allow pkg="shatter.formats"/>
    <subpackage name="tolerance">
      <allow class="shatter\.driver\.tolerance\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="progress">
      <allow class="shatter\.driver\.progress\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="journal">
      <allow class="shatter\.driver\.journal\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="region">
      <allow class="shatter\.driver\.region\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="step">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="hosts">
      <allow class="shatter\.driver\.hosts\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="checkpoint">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|hosts|checkpoint)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="sign">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="split">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="divide">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split|divide)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="basis">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split|divide|basis)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="verify">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split|divide|verify)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="scaling">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split|divide|basis|verify|scaling)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="reduce">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split|divide|basis|verify|scaling|reduce)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="paper">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split|divide|basis|verify|scaling|reduce|paper)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="eigen">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split|divide|basis|verify|scaling|reduce|paper|eigen)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="wide">
      <allow class="shatter\.driver\.(journal|wide)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="digits">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split|divide|basis|verify|scaling|reduce|paper|eigen|wide|digits)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="svd">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split|divide|basis|verify|scaling|reduce|paper|eigen|svd)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="schur">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split|divide|basis|verify|scaling|reduce|paper|eigen|schur)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="pseudospectrum">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split|divide|basis|verify|scaling|reduce|paper|eigen|pseudospectrum)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="verdict">
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split|divide|basis|verify|scaling|reduce|paper|eigen|svd|schur|pseudospectrum|wide|digits|verdict)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="run">
      <allow pkg="shatter.driver.hosts"/>
      <allow class="shatter\.driver\.(tolerance|progress|journal|region|step|checkpoint|sign|split|divide|basis|verify|scaling|reduce|paper|eigen|svd|schur|pseudospectrum|wide|digits|verdict|run)\.[A-Z].*" regex="true"/>
    </subpackage>
  </subpackage>

  <subpackage name="api">
    <allow pkg="shatter.blockmatrix"/>
    <allow pkg="shatter.formats"/>
    <allow pkg="shatter.driver"/>
    <allow pkg="shatter.api"/>
  </subpackage>

  <subpackage name="jobs">
    <allow pkg="shatter.blockmatrix"/>
    <allow pkg="shatter.formats"/>
    <allow pkg="shatter.driver"/>
    <allow pkg="shatter.api"/>
    <allow pkg="shatter.jobs" local-only="true"/>
    <subpackage name="console">
      <allow class="shatter\.jobs\.console\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="result">
      <allow class="shatter\.jobs\.result\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="gallery">
      <allow class="shatter\.jobs\.gallery\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="page">
      <allow class="shatter\.jobs\.(console|result|gallery|page)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="plan">
      <allow class="shatter\.jobs\.(console|result|gallery|plan)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="session">
      <allow class="shatter\.jobs\.(console|result|gallery|session)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="bench">
      <allow class="shatter\.jobs\.(console|result|gallery|bench)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="contour">
      <allow class="shatter\.jobs\.(console|result|gallery|page|plan|session|bench|contour)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="command">
      <allow class="shatter\.jobs\.(console|result|gallery|page|plan|session|bench|contour|command)\.[A-Z].*" regex="true"/>
    </subpackage>
    <subpackage name="python">
      <allow class="shatter\.jobs\.(console|result|gallery|page|plan|session|bench|contour|command|python)\.[A-Z].*" regex="true"/>
    </subpackage>
  </subpackage>
</import-control>
