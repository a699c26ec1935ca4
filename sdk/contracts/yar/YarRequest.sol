// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {SignatureChecker} from "@openzeppelin/contracts/utils/cryptography/SignatureChecker.sol";
import {Nonces} from "@openzeppelin/contracts/utils/Nonces.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {TransientSlot} from "@openzeppelin/contracts/utils/TransientSlot.sol";
import {YarLib} from "./YarLib.sol";

/// Where a YarTX starts, on every chain. It holds no funds: the relayer acts on its events.
contract YarRequest is EIP712, Nonces, ReentrancyGuardTransient {
    using SafeERC20 for IERC20;
    using TransientSlot for *;
    using YarLib for YarLib.YarTX;

    string private constant YAR_TX_TYPE =
        "YarTX(uint256 initialChainId,address sender,address payer,uint256 targetChainId,"
        "address target,uint256 value,bytes data,uint256 _nonce)";
    string private constant PERMIT_TYPE = "Permit(uint256 nonce,uint256 signatureExpired,YarTX yarTX)";
    bytes32 private constant CALLED_APP = keccak256("YarRequest.calledApp");
    bytes32 private constant CALLING_PAYER = keccak256("YarRequest.callingPayer");

    address public immutable relayer;
    /// Zero means that deposits are paid in native coin.
    address public immutable feeToken;
    /// The `_nonce` of the next YarTX.
    uint256 public nonce;
    /// One-time approvals, by the YarTX's id with nonce 0.
    mapping(address payer => mapping(address sender => mapping(bytes32 hash => bool))) public approvals;

    event Send(YarLib.YarTX yarTx);
    /// Follows the `Send` of a YarTX that its payer approved, and that so needs no allowance.
    event SendApproved(bytes32 id);
    event Deposit(address depositor, address feesToken, uint256 amount);
    event Approve(address account, uint256 initialChainId, address spender, uint256 amount);

    constructor(address relayer_, address feeToken_) EIP712("YarRequest", "1") {
        relayer = relayer_;
        feeToken = feeToken_;
    }

    function deposit(uint256 amount) external payable {
        _deposit(msg.sender, amount);
    }

    /// Credits `account`. The caller pays.
    function deposit(address account, uint256 amount) external payable {
        _deposit(account, amount);
    }

    /// Sets how much of the caller's hub deposit, in YAR coin, `spender` may use from this chain.
    function approve(address spender, uint256 amount) external {
        emit Approve(msg.sender, block.chainid, spender, amount);
    }

    /// Lets `yarTx.sender` send exactly this YarTX once, by `sendFrom`.
    function approve(YarLib.YarTX calldata yarTx) public {
        require(msg.sender == yarTx.payer, "only sender!");
        _approve(yarTx);
    }

    /// `approve(yarTx)` by the signature of an account or an ERC-1271 wallet. Anyone may submit it.
    function permit(YarLib.YarTX calldata yarTx, uint256 signatureExpired, bytes calldata signature) external {
        require(block.timestamp < signatureExpired, "signatureExpired!");
        bytes32 typeHash = keccak256(abi.encodePacked(PERMIT_TYPE, YAR_TX_TYPE));
        bytes32 digest = _hashTypedDataV4(
            keccak256(abi.encode(typeHash, _useNonce(yarTx.payer), signatureExpired, _hashStruct(yarTx)))
        );
        require(_hasSigned(yarTx.payer, digest, signature), "signature!");
        _approve(yarTx);
    }

    /// Approves `yarTx`, then calls its sender, which learns who the user is from `trustedPayer`.
    function approveAndCallApp(bytes calldata appData, YarLib.YarTX calldata yarTx) external payable {
        address app = yarTx.sender;
        // Both of these trust this contract as a caller.
        require(app != address(this) && app != feeToken, "app!");
        approve(yarTx);

        address outerApp = CALLED_APP.asAddress().tload();
        address outerPayer = CALLING_PAYER.asAddress().tload();
        _setCall(app, msg.sender);
        Address.functionCallWithValue(app, appData, msg.value);
        _setCall(outerApp, outerPayer);
    }

    /// The user of the running `approveAndCallApp`, for the app that it called. Zero for all others.
    function trustedPayer() external view returns (address) {
        return msg.sender == CALLED_APP.asAddress().tload() ? CALLING_PAYER.asAddress().tload() : address(0);
    }

    /// Returns the YarTX with its nonce set.
    function send(YarLib.YarTX memory yarTx) public returns (YarLib.YarTX memory) {
        require(msg.sender == yarTx.sender, "sender!");
        require(yarTx.initialChainId == block.chainid, "initialChainId!");
        require(yarTx.targetChainId != block.chainid, "targetChainId!");
        require(yarTx.data.length <= YarLib.MAX_DATA_SIZE, "data!");
        yarTx._nonce = nonce++;
        emit Send(yarTx);
        return yarTx;
    }

    function depositAndSend(YarLib.YarTX memory yarTx, uint256 amount) external payable returns (YarLib.YarTX memory) {
        _deposit(yarTx.payer, amount);
        return send(yarTx);
    }

    /// Sends under a one-time approval. Any coin is a deposit for the payer.
    function sendFrom(YarLib.YarTX memory yarTx) external payable returns (YarLib.YarTX memory sent) {
        bytes32 hash = yarTx.approvalHash();
        require(approvals[yarTx.payer][msg.sender][hash], "not approved!");
        delete approvals[yarTx.payer][msg.sender][hash];
        if (msg.value > 0) _deposit(yarTx.payer, msg.value);
        sent = send(yarTx);
        emit SendApproved(sent.id());
    }

    /// Credits what arrived, since a token may keep a part. A nested deposit would be counted twice.
    function _deposit(address account, uint256 amount) private nonReentrant {
        if (feeToken == address(0)) {
            require(msg.value == amount, "amount!");
            Address.sendValue(payable(relayer), amount);
        } else {
            require(msg.value == 0, "amount!");
            uint256 held = IERC20(feeToken).balanceOf(relayer);
            IERC20(feeToken).safeTransferFrom(msg.sender, relayer, amount);
            amount = IERC20(feeToken).balanceOf(relayer) - held;
        }
        emit Deposit(account, feeToken, amount);
    }

    function _approve(YarLib.YarTX memory yarTx) private {
        approvals[yarTx.payer][yarTx.sender][yarTx.approvalHash()] = true;
    }

    function _setCall(address app, address payer) private {
        CALLED_APP.asAddress().tstore(app);
        CALLING_PAYER.asAddress().tstore(payer);
    }

    /// The key comes first, since an account that delegates by EIP-7702 has code and may lack ERC-1271.
    function _hasSigned(address payer, bytes32 digest, bytes memory signature) private view returns (bool) {
        (address signer, ECDSA.RecoverError failure,) = ECDSA.tryRecover(digest, signature);
        return (failure == ECDSA.RecoverError.NoError && signer == payer)
            || SignatureChecker.isValidERC1271SignatureNow(payer, digest, signature);
    }

    function _hashStruct(YarLib.YarTX memory yarTx) private pure returns (bytes32) {
        return keccak256(
            abi.encode(
                keccak256(bytes(YAR_TX_TYPE)),
                yarTx.initialChainId,
                yarTx.sender,
                yarTx.payer,
                yarTx.targetChainId,
                yarTx.target,
                yarTx.value,
                keccak256(yarTx.data),
                yarTx._nonce
            )
        );
    }
}
