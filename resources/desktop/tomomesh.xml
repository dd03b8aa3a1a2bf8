<?xml version="1.0" encoding="UTF-8"?>
<!-- OBJ, STL and HDF are known to every desktop already. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-tomomesh-project">
    <comment>tomomesh project</comment>
    <icon name="tomomesh"/>
    <glob pattern="*.tomomesh"/>
    <magic><match type="string" offset="0" value="tomomesh project"/></magic>
  </mime-type>
  <mime-type type="application/x-mrc">
    <comment>MRC image</comment>
    <glob pattern="*.mrc"/>
    <glob pattern="*.rec"/>
    <glob pattern="*.ccp4"/>
    <magic><match type="string" offset="208" value="MAP "/></magic>
  </mime-type>
  <mime-type type="application/x-imod">
    <comment>IMOD model</comment>
    <glob pattern="*.imod"/>
    <glob pattern="*.mod"/>
    <magic><match type="string" offset="0" value="IMODV1.2"/></magic>
  </mime-type>
  <mime-type type="application/x-amira">
    <comment>Amira image or surface</comment>
    <glob pattern="*.amiramesh"/>
    <glob pattern="*.surf"/>
    <glob pattern="*.am" weight="10"/>
    <magic><match type="string" offset="0" value="# AmiraMesh"/></magic>
  </mime-type>
  <mime-type type="application/x-nifti">
    <comment>NIfTI image</comment>
    <glob pattern="*.nii"/>
    <glob pattern="*.nii.gz"/>
  </mime-type>
  <mime-type type="application/x-nrrd">
    <comment>NRRD image</comment>
    <glob pattern="*.nrrd"/>
    <glob pattern="*.nhdr"/>
    <magic><match type="string" offset="0" value="NRRD000"/></magic>
  </mime-type>
  <mime-type type="application/x-swc-neuron">
    <comment>SWC neuron</comment>
    <glob pattern="*.swc"/>
  </mime-type>
  <mime-type type="chemical/x-mmcif">
    <comment>mmCIF molecule</comment>
    <glob pattern="*.cif"/>
    <glob pattern="*.mmcif"/>
  </mime-type>
  <mime-type type="model/x-off">
    <comment>OFF surface</comment>
    <glob pattern="*.off"/>
  </mime-type>
  <mime-type type="model/x-ply">
    <comment>PLY surface</comment>
    <glob pattern="*.ply"/>
  </mime-type>
  <mime-type type="model/x-vtk">
    <comment>VTK mesh</comment>
    <glob pattern="*.vtk"/>
    <glob pattern="*.vtu"/>
    <glob pattern="*.vtp"/>
    <glob pattern="*.pvtu"/>
    <glob pattern="*.pvtp"/>
  </mime-type>
  <mime-type type="model/x-gmsh">
    <comment>Gmsh mesh</comment>
    <glob pattern="*.msh"/>
    <magic><match type="string" offset="0" value="$MeshFormat"/></magic>
  </mime-type>
</mime-info>
