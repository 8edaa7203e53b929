<!-- y grows at the rate 1/k. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">
  <model id="growth">
    <listOfParameters>
      <parameter id="k" value="1" constant="true"/>
      <parameter id="y" value="0" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="y">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><divide/><cn>1</cn><ci>k</ci></apply>
        </math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
