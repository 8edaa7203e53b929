<!-- A submodel keeps its own conversion factor. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2" xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" comp:required="true">
  <model>
    <comp:listOfSubmodels>
      <comp:submodel comp:id="part" comp:modelRef="m"/>
    </comp:listOfSubmodels>
  </model>
  <comp:listOfExternalModelDefinitions>
    <comp:externalModelDefinition comp:id="m" comp:source="conversion.xml"/>
  </comp:listOfExternalModelDefinitions>
</sbml>
