<!-- The highest priority goes first, ties go in the file's order, and an event can fire again at once. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model>
    <listOfParameters>
      <parameter id="order" value="0" constant="false"/>
      <parameter id="turn" value="0" constant="false"/>
      <parameter id="count" value="0" constant="false"/>
    </listOfParameters>
    <listOfEvents>
      <event id="a" useValuesFromTriggerTime="false">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0.5</cn></apply>
          </math>
        </trigger>
        <priority>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <cn>1</cn>
          </math>
        </priority>
        <listOfEventAssignments>
          <eventAssignment variable="order">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <apply><plus/><apply><times/><cn>10</cn><ci>order</ci></apply><cn>1</cn></apply>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="b" useValuesFromTriggerTime="false">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0.5</cn></apply>
          </math>
        </trigger>
        <priority>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <cn>2</cn>
          </math>
        </priority>
        <listOfEventAssignments>
          <eventAssignment variable="order">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <apply><plus/><apply><times/><cn>10</cn><ci>order</ci></apply><cn>2</cn></apply>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="c" useValuesFromTriggerTime="false">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0.5</cn></apply>
          </math>
        </trigger>
        <priority>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <cn>1</cn>
          </math>
        </priority>
        <listOfEventAssignments>
          <eventAssignment variable="order">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <apply><plus/><apply><times/><cn>10</cn><ci>order</ci></apply><cn>3</cn></apply>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="ping" useValuesFromTriggerTime="false">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><and/><apply><gt/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">time</csymbol><cn>0.5</cn></apply><apply><lt/><ci>turn</ci><cn>0.5</cn></apply><apply><lt/><ci>count</ci><cn>2.5</cn></apply></apply>
          </math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="turn">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <cn>1</cn>
            </math>
          </eventAssignment>
          <eventAssignment variable="count">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <apply><plus/><ci>count</ci><cn>1</cn></apply>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
      <event id="pong" useValuesFromTriggerTime="false">
        <trigger initialValue="true" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><gt/><ci>turn</ci><cn>0.5</cn></apply>
          </math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="turn">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <cn>0</cn>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
