<!-- A submodel from a file of another version, with a parameter replaced and its time scaled. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2" xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" comp:required="true">
  <model>
    <listOfParameters>
      <parameter id="rate" value="3" constant="true">
        <comp:listOfReplacedElements>
          <comp:replacedElement comp:submodelRef="fast" comp:idRef="k"/>
        </comp:listOfReplacedElements>
      </parameter>
      <parameter id="two" value="2" constant="true"/>
    </listOfParameters>
    <comp:listOfSubmodels>
      <comp:submodel comp:id="fast" comp:modelRef="part"/>
      <comp:submodel comp:id="slow" comp:modelRef="part" comp:timeConversionFactor="two"/>
    </comp:listOfSubmodels>
  </model>
  <comp:listOfExternalModelDefinitions>
    <comp:externalModelDefinition comp:id="part" comp:source="parts/relay.xml" comp:modelRef="inner"/>
  </comp:listOfExternalModelDefinitions>
</sbml>
