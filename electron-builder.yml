appId: app.voldesk.desk
productName: voldesk
copyright: Copyright © 2026 The voldesk contributors
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
icon: resources/icon.png
directories:
  output: release
  buildResources: resources
publish: null

# Every library is bundled into dist, so the package needs no node_modules and nothing native.
npmRebuild: false
files:
  - dist/**
  - '!dist/voldesk.cjs'
  - LICENSE
# A thread cannot start from inside the archive.
asarUnpack:
  - dist/worker.cjs
  - dist/vendor/**

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Flipping a fuse breaks the signature without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true

linux:
  target: [AppImage, tar.gz]
  category: Office;Finance
  synopsis: A desk for equity volatility products
mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  category: public.app-category.finance
  hardenedRuntime: true
win:
  target: [nsis]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
